#include "engine/classes/member_sink.hpp"

#include <algorithm>

#include "engine/scan/witness_sink.hpp"
#include "engine/value_text.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

void FirstClasses::refresh(View& view) {
  if (view.version == version_) return;
  const std::scoped_lock lock(mutex_);
  view = {.version = version_, .last_start = starts_.rbegin()->first};
  for (const auto& [key, known] : classes_) view.keys.insert(key);
}

void FirstClasses::offer(KeyView key, std::uint64_t size, const BigInt& position,
                         const std::function<Witness()>& describe) {
  const std::scoped_lock lock(mutex_);
  auto known = classes_.find(key);
  if (known == classes_.end()) {
    if (classes_.size() == wanted_) {
      if (position > starts_.rbegin()->first) return;
      members_ -=
          classes_.extract(starts_.extract(std::prev(starts_.end())).mapped()).mapped().size;
    }
    known = classes_.emplace(key, Class{.size = size}).first;
    members_ += size;
  }
  std::map<BigInt, Witness>& members = known->second.members;
  if (members.empty() || position < members.begin()->first) {
    if (!members.empty()) starts_.erase(members.begin()->first);
    starts_[position] = key;
    if (classes_.size() == wanted_) ++version_;
  } else if (members.contains(position) || are_too_many()) {
    return;
  }
  members[position] = describe();
}

bool FirstClasses::lacks_members() const {
  return !are_too_many() && std::ranges::any_of(classes_, [](const auto& entry) {
    return entry.second.members.size() < entry.second.size;
  });
}

Contest FirstClasses::take(const Job& job) {
  if (are_too_many()) {
    fail(
        "these classes have {} members, and --list is limited to {}; lower --limit, or print one "
        "class with list --where",
        members_, Search::kMostWitnesses);
  }
  Contest found;
  const std::vector<ValueKind> kinds = witness_kinds(job);
  for (auto& [key, known] : classes_) {
    std::vector<Witness>& members =
        found.contenders[group_of(known.members.begin()->second, kinds)];
    for (auto& [position, member] : known.members) members.push_back(std::move(member));
  }
  return found;
}

void MemberSink::add(const Matches& matches) {
  keys_.choose(matches, *store_);
  if (keys_.size() == 0) return;
  first_->refresh(view_);
  const bool is_late =
      view_.last_start && matches.traversal.position_of(keys_.lane(0)) > *view_.last_start;
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    const KeyView key = keys_.key(i);
    const std::uint64_t size =
        is_late && !view_.keys.contains(key) ? 0 : store_->count_of(keys_.slice(i), key);
    if (size == 0) continue;
    const BigInt position = matches.traversal.position_of(keys_.lane(i));
    first_->offer(key, size, position, [&] {
      Witness member;
      describe_witness(plan_, plan_.job.search.value_or(Search{}),
                       matches.evaluator.reader().object(keys_.lane(i)), position, member);
      return member;
    });
  }
}

}  // namespace rankwise::detail
