// A step lists the children of its parents, copies each parent's columns to its children, updates
// them in one pass for each term, and compresses the survivors into the next queue.
//
// Every parent has a child, so a vector of children has its parents within one vector of the queue,
// and the copy is a load and a shuffle: for parents with the open values {1, 4}, {2} and {0, 3},
// the children have the values 1 4 2 0 3, and the shuffle is 0 0 1 2 2.

#include "engine/prune/lane_step.hpp"

#include <algorithm>
#include <span>

#include "engine/prune/child_list-inl.hpp"
#include "engine/prune/lane_masks-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

HWY_INLINE auto shuffle_of(Words lanes) { return hn::IndicesFromVec(Words::Tag(), lanes.raw); }
HWY_INLINE Words shuffled(const NodeWord* from, auto shuffle) {
  return hn::TableLookupLanes(Words::load(from).raw, shuffle);
}

HWY_INLINE Words widened(const std::uint8_t* bytes) {
  return hn::PromoteTo(Words::Tag(), hn::LoadU(hn::Rebind<std::uint8_t, Words::Tag>(), bytes));
}

// The numbers of the chosen lanes, and then any. Highway's Compress has such a table too, but g++
// copies that to the stack in every call.
HWY_INLINE Words chosen_lanes(Words::Mask chosen) {
  if constexpr (Words::kCount > 8) return hn::Compress(hn::Iota(Words::Tag(), 0), chosen.raw);
  std::uint8_t bits[8];
  hn::StoreMaskBits(Words::Tag(), chosen.raw, bits);
  return widened(kMembers[bits[0]].data());
}

// table[value]. A gather takes as long as several shuffles.
HWY_INLINE Words entry_of(const NodeWord* table, std::size_t entries, Words value) {
  constexpr std::int64_t kCount = Words::kCount;
  const hn::RebindToSigned<Words::Tag> indices;
  if (kCount == 1 || 4 * kCount > LanePlan::kTableBlock || entries > 4 * kCount)
    return hn::GatherIndex(Words::Tag(), table, hn::BitCast(indices, value.raw));
  const auto shuffle = shuffle_of(value & (kCount - 1));
  if (entries <= kCount) return shuffled(table, shuffle);
  const auto is_even = (value & kCount) == 0;
  const Words low = choose(is_even, shuffled(table, shuffle), shuffled(table + kCount, shuffle));
  if (entries <= 2 * kCount) return low;
  const Words high =
      choose(is_even, shuffled(table + 2 * kCount, shuffle), shuffled(table + 3 * kCount, shuffle));
  return choose((value & 2 * kCount) == 0, low, high);
}

// The children of one step, in the scratch columns.
template <int kWords>
class NodeBatch {
  using Masks = WordMasks<kWords>;
  using ColumnId = LanePlan::ColumnId;
  static constexpr std::size_t kCount = Words::kCount;

 public:
  NodeBatch(const LanePlan& plan, std::size_t depth, NodeWord* scratch)
      : plan_(plan), step_(plan.steps[depth]), depth_(depth), scratch_(scratch) {}

  HWY_INLINE std::size_t advance(NodeQueue& parents, NodeQueue& children) {
    depth_ > 0 ? take_parents(parents) : fill(LanePlan::kDead, 0);
    for (const auto& [column, value] : step_.new_columns) fill(column, value);
    if (depth_ > 0) place_value();
    for (const LanePlan::Term& term : step_.placed_terms) take(term);
    for (const LanePlan::Cumulative& set : step_.cumulative) {
      if (depth_ > 0) take(set);
      for (const LanePlan::Rest& rest : set.new_rests) add_rest(set, rest);
    }
    if (depth_ < plan_.length()) {
      for (const LanePlan::Exclusion& value : step_.later_exclusions)
        exclude(value, LanePlan::kFree);
      kWords == 1 && plan_.packs_domains() ? narrow_domains<kWords == 1>()
                                           : narrow_domains<false>();
      for (const LanePlan::Term& term : step_.next_terms) bar(term);
      for (const LanePlan::Exclusion& value : step_.next_exclusions)
        exclude(value, LanePlan::kOpen);
    }
    keep_survivors(children);
    return size_;
  }

 private:
  // A LanePlan::Rest, ready for a pass.
  struct RestReader {
    const NodeWord* path;
    Words shift;
    Words field;
    Words negation;
    Words offset;

    HWY_INLINE Words at(std::size_t lane) const {
      const Words earlier = Words(hn::Shr(Words::load(path + lane).raw, shift.raw)) & field;
      return Words(hn::Xor(earlier.raw, negation.raw)) + offset;
    }
  };
  HWY_INLINE RestReader reader_of(const LanePlan::Rest& rest) const {
    const int negates = rest.sign < 0 ? 1 : 0;
    return {.path = column(rest.earlier.column),
            .shift = rest.earlier.shift,
            .field = rest.sign == 0 ? 0 : (1 << plan_.number_bits) - 1,
            .negation = -negates,
            .offset = rest.offset + negates};
  }

  NodeWord* column(ColumnId id) const { return scratch_ + id * kBatchRoom; }

  static HWY_INLINE void add_deaths(NodeWord* dead, Words more) {
    (Words::load(dead) | more).store(dead);
  }

  HWY_INLINE void fill(ColumnId id, NodeWord value) const {
    NodeWord* const out = column(id);
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount)
      Words(value).store(out + lane);
  }

  HWY_INLINE void take_parents(NodeQueue& parents) {
    const LanePlan::Step& above = plan_.steps[depth_ - 1];
    ChildList list;
    const NodeWord* const open = parents.column(above.path_words) + parents.begin;
    const NodeWord* const spare = plan_.increases ? open + kWords * NodeQueue::kStride : nullptr;
    (plan_.values <= 16   ? list_few_children<2>
     : plan_.values <= 32 ? list_few_children<4>
                          : list_children<kWords>)(open, spare, parents.size(), list);
    const std::size_t size = size_ = list.size;
    std::fill_n(list.values + size, kCount, 0);
    std::fill_n(list.parents + size, kCount, list.parents[size - 1]);

    const ColumnId* const kept = above.kept.data();
    const std::size_t path_words = above.path_words;
    const std::size_t others = path_words + kWords + (plan_.increases ? 1 : 0);
    const std::size_t columns = above.kept.size();
    const NodeWord* const queue = parents.column(0) + parents.begin;
    NodeWord* const scratch = scratch_;
    for (std::size_t lane = 0; lane < size; lane += kCount) {
      const std::uint8_t first = list.parents[lane];
      const auto shuffle = shuffle_of(widened(list.parents + lane) - first);
      widened(list.values + lane).store(scratch + LanePlan::kValue * kBatchRoom + lane);
      Words(0).store(scratch + LanePlan::kDead * kBatchRoom + lane);
      const NodeWord* const from = queue + first;
      for (std::size_t i = 0; i < path_words; ++i)
        shuffled(from + i * NodeQueue::kStride, shuffle)
            .store(scratch + kept[i] * kBatchRoom + lane);
      for (std::size_t i = others; i < columns; ++i)
        shuffled(from + i * NodeQueue::kStride, shuffle)
            .store(scratch + kept[i] * kBatchRoom + lane);
    }
    parents.begin += list.parents_taken;
  }

  HWY_INLINE void place_value() const {
    const NodeWord* const values = column(LanePlan::kValue);
    NodeWord* const path = column(step_.field.column);
    NodeWord* const free = column(LanePlan::kFree);
    const Words shift = step_.field.shift;
    const bool increases = plan_.increases;
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const Words value = Words::load(values + lane);
      (Words::load(path + lane) | shift_up(value, shift)).store(path + lane);
      const Masks before = Masks::load(free + lane);
      (increases ? before & Masks::from(value + 1) : before.without(Masks::only(value)))
          .store(free + lane);
    }
  }

  HWY_INLINE void take(const LanePlan::Term& term) const {
    const NodeWord* const values = column(LanePlan::kValue);
    NodeWord* const taken = column(term.taken);
    NodeWord* const dead = column(LanePlan::kDead);
    const RestReader rest = reader_of(term.rest);
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const Masks sum = Masks::only(Words::load(values + lane) + rest.at(lane));
      const Masks before = Masks::load(taken + lane);
      add_deaths(dead + lane, (before & sum).any());
      (before | sum).store(taken + lane);
    }
  }

  HWY_INLINE void take(const LanePlan::Cumulative& set) const {
    const NodeWord* const values = column(LanePlan::kValue);
    const NodeWord* const rests = column(set.rests);
    NodeWord* const taken = column(set.taken);
    NodeWord* const dead = column(LanePlan::kDead);
    const Bounds range{set.least_rest,
                       set.least_rest + static_cast<std::int64_t>(plan_.values) - 1};
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const Masks sums =
          Masks::load(rests + lane).shifted(Words::load(values + lane) + range.least, range);
      const Masks before = Masks::load(taken + lane);
      add_deaths(dead + lane, (before & sums).any());
      (before | sums).store(taken + lane);
    }
  }

  HWY_INLINE void add_rest(const LanePlan::Cumulative& set, const LanePlan::Rest& added) const {
    const NodeWord* const taken = column(set.taken);
    NodeWord* const rests = column(set.rests);
    NodeWord* const free = column(LanePlan::kFree);
    NodeWord* const dead = column(LanePlan::kDead);
    const RestReader reader = reader_of(added);
    const Words least = set.least_rest;
    const Bounds range{-added.range.most, -added.range.least};
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const Words rest = reader.at(lane);
      const Masks member = Masks::only(rest - least);
      const Masks before = Masks::load(rests + lane);
      add_deaths(dead + lane, (before & member).any());
      (before | member).store(rests + lane);
      const Masks barred = Masks::load(taken + lane).shifted(Words(0) - rest, range);
      Masks::load(free + lane).without(barred).store(free + lane);
    }
  }

  // A node dies if a later index has no value left, or if they have too few between them.
  template <bool kPacked>
  HWY_INLINE void narrow_domains() const {
    constexpr int kHalf = LanePlan::kWordBits / 2;
    const std::span<const LanePlan::Domain> domains = step_.domains;
    const Masks next_values = Masks::everywhere(step_.next_values);
    const Masks later_values = Masks::everywhere(step_.later_values);
    const Words after_next = static_cast<std::int64_t>(plan_.length() - depth_ - 1);
    const std::size_t entries = plan_.values;
    const std::size_t stride = plan_.table_stride();
    const ColumnId next = step_.next_domain.column;
    const Words next_shift = step_.next_domain.shift;
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      NodeWord* const node = scratch_ + lane;
      const Words value = Words::load(node + LanePlan::kValue * kBatchRoom);
      Masks free = Masks::load(node + LanePlan::kFree * kBatchRoom);
      Masks offered = later_values & free;
      if (kPacked) free.words[0] += Words(hn::ShiftLeft<kHalf>(free.words[0].raw));
      Words emptiest = -1;
      for (const LanePlan::Domain& domain : domains) {
        NodeWord* const place = node + domain.column * kBatchRoom;
        Masks left = Masks::load(place) & free;
        for (int i = 0; i < kWords && !domain.table.empty(); ++i)
          left.words[i] =
              left.words[i] & entry_of(domain.table.data() + i * stride, entries, value);
        left.store(place);
        offered = offered | left;
        emptiest = min(emptiest, left.any());
        if (kPacked)
          emptiest = min(emptiest, Words(hn::ShiftLeft<kHalf>(left.words[0].raw)) | domain.spent);
      }
      Masks open = Masks::load(node + next * kBatchRoom);
      if (kPacked) {
        Words& both = offered.words[0];
        both = (both & 0xFFFF) | hn::ShiftRight<kHalf>(both.raw);
        emptiest = hn::ShiftRight<kHalf>(emptiest.raw);
        open.words[0] = shift_down(open.words[0], next_shift);
      }
      const Words spare = max(offered.count(), after_next) - after_next;
      spare.store(node + LanePlan::kSpare * kBatchRoom);
      add_deaths(node + LanePlan::kDead * kBatchRoom, where(min(emptiest, spare) == 0, Words(1)));
      (open & next_values).store(node + LanePlan::kOpen * kBatchRoom);
    }
  }

  HWY_INLINE void bar(const LanePlan::Term& term) const {
    const NodeWord* const taken = column(term.taken);
    NodeWord* const open = column(LanePlan::kOpen);
    const RestReader rest = reader_of(term.rest);
    const Bounds range{-term.rest.range.most, -term.rest.range.least};
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const Masks barred = Masks::load(taken + lane).shifted(Words(0) - rest.at(lane), range);
      Masks::load(open + lane).without(barred).store(open + lane);
    }
  }

  HWY_NOINLINE void exclude(const LanePlan::Exclusion& exclusion, ColumnId from) const {
    const std::span multiples = exclusion.multiples;
    const Words constant = exclusion.constant;
    const Words field = (1 << plan_.number_bits) - 1;
    for (NodeWord *node = scratch_, *const end = node + size_; node < end; node += kCount) {
      Words value = constant;
      for (const auto& [earlier, factor] : multiples) {
        const Words word = Words::load(node + earlier.column * kBatchRoom);
        value += Words(hn::Mul((shift_down(word, earlier.shift) & field).raw, Words(factor).raw));
      }
      NodeWord* const mask = node + from * kBatchRoom;
      Masks::load(mask).without(Masks::only(value)).store(mask);
    }
  }

  HWY_INLINE void keep_survivors(NodeQueue& children) const {
    const Words::Tag tag;
    const std::span<const ColumnId> kept = step_.kept;
    const bool are_leaves = depth_ == plan_.length();
    NodeWord* const first = children.column(0);
    NodeWord* end = first + children.end;
    std::fill_n(column(LanePlan::kDead) + size_, kCount, 1);
    for (std::size_t lane = 0, size = size_; lane < size; lane += kCount) {
      const NodeWord* const node = scratch_ + lane;
      auto survives = Words::load(node + LanePlan::kDead * kBatchRoom) == 0;
      if (!are_leaves)
        survives = survives & (Masks::load(node + LanePlan::kOpen * kBatchRoom).any() != 0);
      const auto shuffle = shuffle_of(chosen_lanes(survives));
      for (std::size_t i = 0; i < kept.size(); ++i)
        shuffled(node + kept[i] * kBatchRoom, shuffle).store(end + i * NodeQueue::kStride);
      end += hn::CountTrue(tag, survives.raw);
    }
    children.end = end - first;
  }

  const LanePlan& plan_;
  const LanePlan::Step& step_;
  const std::size_t depth_;
  NodeWord* const scratch_;
  std::size_t size_ = 1;
};

std::size_t advance_nodes(const LanePlan& plan, std::size_t depth, NodeQueue& parents,
                          NodeQueue& children, LaneMemory& scratch) {
  auto* const words = scratch.as<NodeWord>();
  switch (plan.words) {
    case 1: return NodeBatch<1>(plan, depth, words).advance(parents, children);
    case 2: return NodeBatch<2>(plan, depth, words).advance(parents, children);
    case 3: return NodeBatch<3>(plan, depth, words).advance(parents, children);
    default: return NodeBatch<4>(plan, depth, words).advance(parents, children);
  }
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, advance_nodes)
