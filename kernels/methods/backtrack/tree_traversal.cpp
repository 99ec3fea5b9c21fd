#include "kernels/methods/backtrack/tree_traversal.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include "kernels/methods/backtrack/tree_positions.hpp"

namespace rankwise::detail::backtrack {
namespace {

// Covers its interval with runs of sibling subtrees, each as high in the tree as fits.
class TreeTraversal final : public Traversal {
 public:
  TreeTraversal(std::unique_ptr<SubtreeTiles> tiles, std::unique_ptr<SearchTree> guide,
                Lazy<PrefixShards> shards, std::size_t length, std::size_t bits)
      : tiles_(std::move(tiles)),
        guide_(std::move(guide), length),
        shards_(std::move(shards)),
        list_(*shards_),
        length_(length),
        bits_(bits) {}

  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    end_of_run_ = from;
    to_ = to;
    in_run_ = false;
    open_run();
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
    if (!in_run_) open_run();
    if (!in_run_) return {};
    tile_ = tiles_->next(most, pause);
    in_run_ = !tiles_->is_done();
    return tile_;
  }

  bool is_done() const override { return !in_run_ && end_of_run_ >= to_; }

  BigInt reached() override {
    if (!in_run_) return std::min(end_of_run_, to_);
    const Frontier frontier = tiles_->frontier();
    const Span span = span_of(frontier.prefix);
    return std::min(frontier.is_finished ? span.end() : span.start, to_);
  }

  BigInt position_of(std::size_t lane) override {
    read_lane(tile_, lane, object_);
    return span_of(object_).start;
  }

 private:
  // A whole shard needs no guide.
  void begin_guide() {
    if (std::exchange(guided_shard_, shard_) != shard_) guide_.begin_at(root_);
  }

  Span span_of(ObjectView prefix) {
    begin_guide();
    return span_below(guide_, {.start = BigInt(shard_) << bits_, .bits = bits_}, root_.size(),
                      prefix);
  }

  // Opens nothing if the next position is in a dead end, or past an object's own.
  void open_run() {
    const BigInt at = end_of_run_;
    shard_ = BigInt(at >> bits_).get_ui();
    root_ = list_[shard_];
    const std::size_t zeros = mpz_scan1(at.get_mpz_t(), 0);
    const std::size_t most_bits =
        std::min(zeros, mpz_sizeinbase(BigInt(to_ - at).get_mpz_t(), 2) - 1);

    std::size_t depth = root_.size();
    std::size_t bits = bits_;
    std::size_t parents_bits = 0;
    std::size_t child = 0;
    for (; bits > most_bits && depth < length_; ++depth) {
      begin_guide();
      const Object& children = guide_.children(depth);
      if (children.empty()) break;
      parents_bits = bits;
      child = ChildCode(children.size()).read(at, bits);
      guide_.choose(depth, children[child]);
    }
    end_of_run_ = ((at >> bits) + 1) << bits;
    in_run_ = bits <= most_bits || (depth == length_ && bits <= zeros);
    if (!in_run_) return;
    siblings_.clear();
    if (depth == root_.size()) return tiles_->seek(root_, {});
    add_siblings(guide_.children(depth - 1), child,
                 {.start = at >> parents_bits << parents_bits, .bits = parents_bits});
    tiles_->seek(guide_.prefix(depth), siblings_);
  }

  // Those after `child` that end within the interval.
  void add_siblings(const Object& children, std::size_t child, Span parent) {
    std::size_t end = children.size();
    if (parent.end() <= to_) {
      end_of_run_ = parent.end();
    } else {
      end = ChildCode(children.size()).read(to_, parent.bits);
      if (end <= child) return;
      end_of_run_ = to_ >> parent.bits << parent.bits;
    }
    siblings_.assign(children.begin() + child + 1, children.begin() + end);
  }

  std::unique_ptr<SubtreeTiles> tiles_;
  Guide guide_;
  Lazy<PrefixShards> shards_;
  const PrefixShards& list_;
  std::size_t length_;
  std::size_t bits_;

  BigInt to_;
  BigInt end_of_run_;
  bool in_run_ = false;
  std::size_t shard_ = 0;
  std::size_t guided_shard_ = SIZE_MAX;
  Object root_;  // the shard's prefix
  Object siblings_;
  Tile tile_;
  Object object_;
};

}  // namespace

std::size_t bits_for_paths(std::size_t length, std::uint64_t symbols) {
  return length * std::bit_width(std::max<std::uint64_t>(symbols, 1) - 1);
}

std::unique_ptr<Traversal> traverse_tree(std::unique_ptr<SubtreeTiles> tiles,
                                         std::unique_ptr<SearchTree> guide,
                                         Lazy<PrefixShards> shards, std::size_t length,
                                         std::size_t bits) {
  return std::make_unique<TreeTraversal>(std::move(tiles), std::move(guide), std::move(shards),
                                         length, bits);
}

}  // namespace rankwise::detail::backtrack
