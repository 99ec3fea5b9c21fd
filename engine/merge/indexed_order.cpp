#include "engine/merge/indexed_order.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "engine/run/clock.hpp"
#include "engine/scan/scan.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

// A search inside an order is no part of the supervised work: it can neither pause nor be cut.
class Unsupervised {
 public:
  Unsupervised() { Watch::attach(nullptr); }
  ~Unsupervised() { Watch::attach(&outer_); }
  Unsupervised(const Unsupervised&) = delete;
  Unsupervised& operator=(const Unsupervised&) = delete;

 private:
  Watch& outer_ = Watch::current();
};

class MemberIndex final : public Sink {
 public:
  struct Mark {
    BigInt position;
    Object object;
  };

  MemberIndex(const Family& family, const std::string& condition, std::size_t bytes)
      : plan({.command = "list", .where = condition}, family, family.order()),
        end(family.positions(plan.order) << shard_bits()),
        most_marks_(std::clamp<std::size_t>(
            bytes / (kBytesOfMark + family.length.most * sizeof(Symbol)), 2, kMostMarks)) {}

  std::size_t shard_bits() const { return plan.order.inside_shards ? plan.order.shard_bits : 0; }
  // Without positions inside shards, a shard's members share its position.
  std::unique_ptr<Scan> scan() const {
    return std::make_unique<Scan>(plan.program, plan.order,
                                  Scan::Options::of(plan, plan.order.inside_shards != nullptr));
  }

  void add(const Matches& matches) override {
    for (std::size_t lane = 0; lane < matches.lanes.size; ++lane) {
      if (!matches.lanes.has(lane) || (count++ & (stride - 1)) != 0) continue;
      const ObjectView object = matches.evaluator.reader().object(lane);
      marks.push_back({matches.traversal.position_of(lane), {object.begin(), object.end()}});
      if (marks.size() > most_marks_) thin_out();
    }
  }

  const Plan plan;
  const BigInt end;
  std::uint64_t count = 0;
  std::uint64_t stride = 1;  // a power of 2
  std::vector<Mark> marks;   // of the members 0, stride, 2 stride, ...

 private:
  static constexpr std::size_t kBytesOfMark = 160;
  static constexpr std::size_t kMostMarks = 1 << 18;

  void thin_out() {
    for (std::size_t i = 2; i < marks.size(); i += 2) marks[i / 2] = std::move(marks[i]);
    marks.resize((marks.size() + 1) / 2);
    stride *= 2;
  }

  std::size_t most_marks_;
};

class MemberCursor final : public Cursor, private Sink {
 public:
  MemberCursor(std::shared_ptr<const MemberIndex> index, std::uint64_t rank)
      : index_(std::move(index)), rank_(rank) {}

  std::optional<ObjectView> next() override {
    if (rank_ >= index_->count) return std::nullopt;
    if (!scan_ && rank_ % index_->stride == 0)
      return index_->marks[rank_++ / index_->stride].object;
    if (!scan_) {
      const MemberIndex::Mark& mark = index_->marks[rank_ / index_->stride];
      const Unsupervised alone;
      scan_ = index_->scan();
      scan_->start({mark.position, index_->end});
      while (!std::ranges::equal(next_match(), mark.object)) continue;
      for (std::uint64_t between = rank_ % index_->stride; between > 1; --between) next_match();
    }
    ++rank_;
    return next_match();
  }

 private:
  ObjectView next_match() {
    if (taken_ < found_.size()) return found_[taken_++];
    const Unsupervised alone;
    found_.clear();
    while (scan_->step(*this) && found_.size() == 0) continue;
    if (found_.size() == 0) fail("the condition of --within gave another answer the second time");
    taken_ = 1;
    return found_[0];
  }
  void add(const Matches& matches) override {
    const bool is_all = matches.lanes.is_everything();
    if (!is_all) chosen_lanes(matches.lanes, lanes_);
    matches.evaluator.reader().unpack(is_all ? first_lanes(matches.lanes.size) : lanes_, found_);
  }

  std::shared_ptr<const MemberIndex> index_;
  std::uint64_t rank_;
  std::unique_ptr<Scan> scan_;
  std::vector<Lane> lanes_;
  ObjectList found_;
  std::size_t taken_ = 0;
};

// The rank of a mark that is not after this member.
std::uint64_t mark_before(const MemberIndex& index, ObjectView member) {
  const Order& order = index.plan.order;
  if (!order.ranked() && !(order.inside_shards && order.prefixes.make_tree)) return 0;
  const BigInt position =
      order.ranked() ? order.rank(member)
                     : order.prefixes.make_tree([](std::string_view) { return Bounds::any(); })
                           ->position_of(member);
  const auto after =
      std::ranges::upper_bound(index.marks, position, {}, &MemberIndex::Mark::position);
  return (std::max<std::ptrdiff_t>(after - index.marks.begin(), 1) - 1) * index.stride;
}

void find_members(MemberIndex& index, const std::function<void(double)>& report) {
  constexpr double kSecondsBetweenReports = 0.1;
  const Plan& plan = index.plan;
  if (!plan.pruning && plan.order.ranked() && !index.end.fits_ulong_p()) {
    refuse("it cannot be pruned either, and {} objects are too many to try", grouped(index.end));
  }
  const std::unique_ptr<Scan> scan = index.scan();
  scan->start({0, index.end});
  for (double next = now() + kSecondsBetweenReports; scan->step(index);) {
    if (now() < next) continue;
    report(mpf_class(mpf_class(scan->position()) / index.end).get_d());
    next = now() + kSecondsBetweenReports;
  }
  if (const auto& failure = scan->failure())
    fail("{}", failure->message(plan.family, plan.order, index.shard_bits()));
}

}  // namespace

CountedOrder indexed_order(const Family& family, const std::string& condition, std::size_t bytes,
                           const std::function<void(double)>& report) {
  const auto index = std::make_shared<MemberIndex>(family, condition, bytes);
  find_members(*index, report);
  Order order{.name = family.order().name, .definition = family.order().definition};
  order.steps.cursor = [index](const BigInt& rank) {
    return std::make_unique<MemberCursor>(index, rank.get_ui());
  };
  order.unrank = [index](const BigInt& rank) {
    MemberCursor cursor(index, rank.get_ui());
    const ObjectView object = cursor.next().value_or(ObjectView{});
    return Object(object.begin(), object.end());
  };
  order.rank = [index](ObjectView member) {
    std::uint64_t rank = mark_before(*index, member);
    MemberCursor cursor(index, rank);
    for (auto object = cursor.next(); object && !std::ranges::equal(*object, member); ++rank)
      object = cursor.next();
    return BigInt(rank);
  };
  return {.order = std::move(order), .count = index->count};
}

}  // namespace rankwise::detail
