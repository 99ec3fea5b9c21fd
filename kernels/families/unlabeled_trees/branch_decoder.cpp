#include "kernels/families/unlabeled_trees/branch_decoder.hpp"

#include "kernels/families/unlabeled_trees/canonical.hpp"

namespace rankwise::detail::unlabeled {

const NodeRows& BranchDecoder::levels(std::size_t block) {
  if (block_ == block) return rows_;
  if (!block_) read_head();
  const TailTable& table = tails(TailCode::levels);
  const Rows<std::uint8_t> all = table.rows<std::uint8_t>();
  graft(head_, {all.first + block * kBlockLanes, all.stride}, table.depth(), rows_);
  block_ = block;
  return rows_;
}

ObjectView BranchDecoder::object(std::size_t table_lane) {
  const NodeRows& rows = levels(table_lane / kBlockLanes);
  for (std::size_t node = 0; node < n_; ++node) {
    object_[node] = rows[node].lanes[table_lane % kBlockLanes];
  }
  return {object_.data(), n_};
}

Object BranchDecoder::sizes(std::size_t table_lane) {
  Object all(walk_->sizes().begin(), walk_->sizes().end());
  const Rows<std::uint8_t> rows = tails(TailCode::sizes).rows<std::uint8_t>();
  for (std::size_t node = cut_; node < all.size(); ++node)
    all[node] = rows[node - cut_][table_lane];
  return all;
}

void BranchDecoder::read_head() {
  const ObjectView parents = walk_->parents();
  head_.in_halves = walk_->in_halves();
  head_.tail_level = head_.in_halves ? -1 : 0;
  for (Symbol node = cut_; node > 0; node = parents[node]) ++head_.tail_level;

  head_.branches.clear();
  Symbol level = head_.tail_level;
  for (Symbol node = cut_; node > 0; node = parents[node], --level) {
    const ObjectView elders = walk_->sizes().first(node).subspan(parents[node] + 1);
    if (elders.empty()) continue;
    const std::size_t start = head_.branches.size();
    head_.branches.resize(start + elders.size());
    write_largest_levels(elders, level, &head_.branches[start]);
  }
  head_.branches.push_back(0);
}

}  // namespace rankwise::detail::unlabeled
