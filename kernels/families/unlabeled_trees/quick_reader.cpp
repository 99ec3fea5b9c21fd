// Reads small trees without allocating. A branch is held as its brackets, 1 for down and 0 for up,
// at the high end of a word: the levels 0 1 2 1 are 11100100. Such words compare as the level
// sequences do, so a branch's canonical word is a 1, its children's in descending order, and a 0.
// Leaves are plucked one by one, each giving its word to its parent, until only the root is left.

#include "kernels/families/unlabeled_trees/quick_reader.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <climits>
#include <span>
#include <utility>
#include "kernels/structures/graphs/six_bits.hpp"

namespace rankwise::detail::unlabeled {
namespace {

class QuickTreeReader {
 public:
  QuickTreeReader(Kind kind, Symbol n) : is_rooted_(kind == Kind::rooted), n_(n) {}

  bool sparse6(std::string_view text, Object& levels) {
    if (!text.starts_with(':') || !take_size(text = text.substr(1))) return false;
    const unsigned bits = graphs::vertex_bits(static_cast<Symbol>(n_));
    if (text.size() * graphs::kBitsPerCharacter / (bits + 1) >= kMostEnds) return false;
    unsigned edges = 0;
    unsigned current = 0;
    unsigned pending = 0;
    unsigned held = 0;
    for (const char character : text) {
      if (!graphs::is_six_bits(character)) return false;
      pending = pending << graphs::kBitsPerCharacter | (character - graphs::kZeroCharacter);
      for (held += graphs::kBitsPerCharacter; held > bits;) {
        held -= bits + 1;
        current += pending >> (held + bits) & 1;
        const unsigned other = pending >> held & ((1U << bits) - 1);
        edges_[edges] = {other, current};
        edges += static_cast<unsigned>(other <= current) & static_cast<unsigned>(current < n_);
        current = std::max(current, other);
      }
    }
    return edges == n_ - 1 && write_canonical(0, levels);
  }

  bool graph6(std::string_view text, Object& levels) {
    constexpr unsigned kBits = graphs::kBitsPerCharacter;
    if (!take_size(text) || text.size() != (n_ * (n_ - 1) / 2 + kBits - 1) / kBits) return false;
    unsigned edges = 0;
    unsigned high = 1;
    unsigned first_of_high = 0;
    for (unsigned at = 0; at < text.size(); ++at) {
      if (!graphs::is_six_bits(text[at])) return false;
      for (unsigned ones = text[at] - graphs::kZeroCharacter; ones != 0;) {
        const auto width = static_cast<unsigned>(std::bit_width(ones));
        ones ^= 1U << (width - 1);
        const unsigned pair = kBits * (at + 1) - width;
        while (pair >= first_of_high + high) first_of_high += high++;
        if (high >= n_ || edges == n_ - 1) return false;
        edges_[edges++] = {pair - first_of_high, high};
      }
    }
    return edges == n_ - 1 && write_canonical(0, levels);
  }

  bool parents(std::string_view text, Object& levels) {
    if (!read_numbers(text)) return false;
    unsigned edges = 0;
    unsigned root = 0;
    for (unsigned node = 0; node < n_; ++node) {
      if (numbers_[node] == 0) {
        root = node;
      } else {
        edges_[edges++] = {numbers_[node] - 1, node};
      }
    }
    return edges == n_ - 1 && write_canonical(root, levels);
  }

  // Only the canonical sequence is an object.
  bool levels(std::string_view text, Object& canonical) {
    if (!read_numbers(text) || numbers_[0] != 0) return false;
    PerNode<unsigned> last_at_level{};
    for (unsigned node = 1; node < n_; ++node) {
      const unsigned level = numbers_[node];
      if (level == 0 || level > numbers_[node - 1] + 1) return false;
      edges_[node - 1] = {last_at_level[level - 1], node};
      last_at_level[level] = node;
    }
    return write_canonical(0, canonical) &&
           std::ranges::equal(canonical, std::span(numbers_).first(n_), {},
                              [](Symbol level) { return static_cast<unsigned>(level); });
  }

 private:
  template <class T>
  using PerNode = std::array<T, kMostNodesReadQuickly + 1>;
  static constexpr std::size_t kMostEnds = std::size_t{4} * kMostNodesReadQuickly;
  static constexpr std::uint64_t kDown = std::uint64_t{1} << 63;
  static constexpr std::uint64_t kLeaves = 0xAAAA'AAAA'AAAA'AAAA;

  struct Node {
    std::uint8_t degree = 0;
    std::uint8_t neighbours = 0;  // their exclusive or, which for a leaf is its parent
    std::uint8_t size = 1;        // with all that was plucked into it
    std::uint8_t branches = 0;    // its children that are not single nodes
  };

  bool take_size(std::string_view& text) const {
    if (!text.starts_with(static_cast<char>(graphs::kZeroCharacter + n_))) return false;
    text.remove_prefix(1);
    return true;
  }

  // Exactly n, none above n, with one space between.
  bool read_numbers(std::string_view text) {
    const auto digit = [&](std::size_t at) {
      return at < text.size() ? static_cast<unsigned>(text[at] - '0') : UINT_MAX;
    };
    std::size_t at = 0;
    for (unsigned i = 0; i < n_; ++i, ++at) {
      unsigned number = digit(at++);
      if (number > 9) return false;
      if (digit(at) <= 9) number = 10 * number + digit(at++);
      if (number > n_ || (at < text.size() && text[at] != ' ')) return false;
      numbers_[i] = number;
    }
    return at == text.size() + 1;
  }

  void adopt(unsigned parent, unsigned child) {
    PerNode<std::uint8_t>& row = branches_[parent];
    unsigned at = nodes_[parent].branches++;
    for (; at > 0 && words_[row[at - 1]] < words_[child]; --at) row[at] = row[at - 1];
    row[at] = static_cast<std::uint8_t>(child);
  }

  std::uint64_t word_of(unsigned node) const {
    std::uint64_t word = kDown;
    unsigned used = 1;
    for (unsigned i = 0; i < nodes_[node].branches; ++i) {
      const unsigned child = branches_[node][i];
      word |= words_[child] >> used;
      used += 2 * nodes_[child].size;
    }
    return (word | kLeaves >> used) & ~(UINT64_MAX >> (2 * nodes_[node].size - 1));
  }

  std::uint64_t word_with_other_half(unsigned root, unsigned other) {
    const Node alone = nodes_[root];
    adopt(root, other);
    nodes_[root].size = static_cast<std::uint8_t>(n_);
    const std::uint64_t word = word_of(root);
    nodes_[root] = alone;
    return word;
  }

  // False unless the n - 1 edges form a tree. In a free tree, a leaf that has gathered half of the
  // nodes is a centroid, and so stays.
  bool write_canonical(unsigned root, Object& levels) {
    nodes_.fill({});
    for (const auto& [u, v] : std::span(edges_).first(n_ - 1)) {
      ++nodes_[u].degree;
      ++nodes_[v].degree;
      nodes_[u].neighbours ^= v;
      nodes_[v].neighbours ^= u;
    }
    const unsigned staying_size = is_rooted_ ? n_ : (n_ + 1) / 2;
    const unsigned staying_node = is_rooted_ ? root : n_;
    unsigned queued = 0;
    const auto offer = [&](unsigned node) {
      leaves_[queued] = node;
      queued += static_cast<unsigned>(nodes_[node].degree == 1) &
                static_cast<unsigned>(nodes_[node].size < staying_size) &
                static_cast<unsigned>(node != staying_node);
    };
    for (unsigned node = 0; node < n_; ++node) offer(node);
    for (unsigned plucked = 0; plucked < queued; ++plucked) {
      const unsigned leaf = leaves_[plucked];
      if (nodes_[leaf].degree == 0) return false;
      root = nodes_[leaf].neighbours;
      if (nodes_[leaf].size > 1) {
        words_[leaf] = word_of(leaf);
        adopt(root, leaf);
      }
      nodes_[root].size += nodes_[leaf].size;
      nodes_[root].neighbours ^= leaf;
      --nodes_[root].degree;
      offer(root);
    }

    std::uint64_t word = word_of(root);
    if (nodes_[root].size != n_) {
      const unsigned other = nodes_[root].neighbours;
      if (is_rooted_ || queued + 2 != n_ || nodes_[root].degree != 1) return false;
      words_[root] = word;
      words_[other] = word_of(other);
      word = std::max(word_with_other_half(root, other), word_with_other_half(other, root));
    }
    levels.resize(n_);
    // Node i has i downs before it, and the other brackets there are ups.
    for (int node = static_cast<int>(n_) - 1; node >= 0; --node, word &= word - 1) {
      levels[node] = 2 * node - (63 - std::countr_zero(word));
    }
    return true;
  }

  bool is_rooted_;
  unsigned n_;
  PerNode<unsigned> numbers_{};
  std::array<std::pair<unsigned, unsigned>, kMostEnds> edges_{};
  PerNode<Node> nodes_{};
  PerNode<unsigned> leaves_{};
  PerNode<std::uint64_t> words_{};
  PerNode<PerNode<std::uint8_t>> branches_{};  // of each node, largest first
};

}  // namespace

std::function<bool(std::string_view, Object&)> quick_reader(Kind kind, Symbol n,
                                                            std::string_view form) {
  return std::bind_front(form == "sparse6"   ? &QuickTreeReader::sparse6
                         : form == "graph6"  ? &QuickTreeReader::graph6
                         : form == "parents" ? &QuickTreeReader::parents
                                             : &QuickTreeReader::levels,
                         QuickTreeReader(kind, n));
}

}  // namespace rankwise::detail::unlabeled
