#include "engine/plugin/family_states.hpp"

#include <fmt/ranges.h>
#include "kernels/base/error.hpp"

namespace rankwise::detail {

void FamilyStates::fail_after(ObjectView prefix, std::string_view cause) const {
  if (prefix.empty()) fail("{} failed: {}", code_->title, cause);
  fail("{} failed: {}, among the objects that begin with {}", code_->title, cause,
       fmt::join(prefix, " "));
}

void FamilyStates::expand(KeyView state, bool simplifies, ObjectView prefix, Moves& children) {
  struct Taker {
    Moves& children;
    std::size_t bytes;
    Bounds open;
    std::optional<std::int64_t> misplaced = {};
  } taker{children, code_->entry.bytes, code_->numbers};
  const auto take = [](void* own, std::int64_t number, const void* child) {
    Taker& into = *static_cast<Taker*>(own);
    if (!into.open.contains(number)) {
      into.misplaced = into.misplaced.value_or(number);
      return;
    }
    into.open.least = number + 1;
    into.children.target().append({static_cast<const char*>(child), into.bytes});
    into.children.add(static_cast<Symbol>(number));
  };
  const auto call = [&](plugin::detail::Fault& fault) {
    code_->entry.expand(state.data(), simplifies, &taker, take, fault);
  };
  if (!calls_.succeed(prefix, call)) fail_after(prefix, calls_.take_cause());
  if (!taker.misplaced) return;
  fail_after(prefix, fmt::format("its children's numbers must ascend from {} to {}, but it gave {}",
                                 code_->numbers.least, code_->numbers.most, *taker.misplaced));
}

void FamilyStates::walk(plugin::detail::SubtreeWalk& walk) {
  const ObjectView prefix(walk.path, walk.depth);
  if (!calls_.succeed(prefix,
                      [&](plugin::detail::Fault& fault) { code_->entry.walk(walk, fault); }))
    fail_after(prefix, calls_.take_cause());
}

}  // namespace rankwise::detail
