#include "kernels/methods/backtrack/search_prefixes.hpp"

#include <ranges>

#include "kernels/methods/backtrack/tree_positions.hpp"

namespace rankwise::detail::backtrack {
namespace {

class SearchPrefixTree final : public PrefixTree {
 public:
  SearchPrefixTree(const std::function<std::unique_ptr<SearchTree>()>& make_tree,
                   Lazy<PrefixShards> shards, std::size_t length, std::size_t bits)
      : open_(make_tree(), length),
        guide_(make_tree(), length),
        shards_(std::move(shards)),
        length_(length),
        bits_(bits) {}

  void open(ObjectView path, Children& children) override {
    if (path.size() == length_) {
      children = {};
      return;
    }
    if (!path.empty()) open_.choose(path.size() - 1, path.back());
    children = {.kind = Children::Kind::list, .list = open_.children(path.size())};
  }

  Place place_of(const BigInt& position) override {
    Object path = (*shards_)[BigInt(position >> bits_).get_ui()];
    guide_.begin_at(path);
    std::size_t bits = bits_;
    while (path.size() < length_) {
      const Object& children = guide_.children(path.size());
      if (children.empty()) break;
      path.push_back(children[ChildCode(children.size()).read(position, bits)]);
      guide_.choose(path.size() - 1, path.back());
    }
    return {.path = std::move(path), .is_past_start = mpz_scan1(position.get_mpz_t(), 0) < bits};
  }

  BigInt position_of(ObjectView object) override { return start_of(object); }

  // A node above the shards starts where the next of them does.
  BigInt start_of(ObjectView path) override {
    const PrefixShards& shards = *shards_;
    const auto all = std::views::iota(std::size_t{0}, shards.size());
    const auto is_not_after = [&](std::size_t shard) {
      return !std::ranges::lexicographical_compare(path, shards[shard]);
    };
    const auto next =
        static_cast<std::size_t>(std::ranges::partition_point(all, is_not_after) - all.begin());
    if (next == 0) return 0;
    const Object root = shards[next - 1];
    if (std::ranges::mismatch(root, path).in1 != root.end()) return BigInt(next) << bits_;
    guide_.begin_at(root);
    const Span shard{.start = BigInt(next - 1) << bits_, .bits = bits_};
    return span_below(guide_, shard, root.size(), path).start;
  }

 private:
  Guide open_;   // stands at the open nodes
  Guide guide_;  // for positions
  Lazy<PrefixShards> shards_;
  std::size_t length_;
  std::size_t bits_;
};

}  // namespace

Prefixes search_prefixes(std::function<std::unique_ptr<SearchTree>()> make_tree,
                         Lazy<PrefixShards> shards, std::size_t length, std::size_t bits) {
  return {.make_tree =
              [make_tree = std::move(make_tree), shards = std::move(shards), length,
               bits](const Limits&) {
                return std::make_unique<SearchPrefixTree>(make_tree, shards, length, bits);
              },
          .appends = true};
}

}  // namespace rankwise::detail::backtrack
