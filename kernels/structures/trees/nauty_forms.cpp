// graph6 and sparse6, bit for bit as nauty writes them: six bits to a character, from `?` up.

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/structures/graphs/six_bits.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::trees {
namespace {

using graphs::kAllOnes;
using graphs::kBitsPerCharacter;
using graphs::kZeroCharacter;
using graphs::SixBitReader;

constexpr Symbol kLargestThreeCharacterSize = 258'047;
constexpr Symbol kLargestGraph6 = 20'000;  // 33 MB a tree

class BitWriter {
 public:
  explicit BitWriter(std::string& text) : text_(text) {}

  void put(std::uint64_t value, int bits) {
    pending_ = pending_ << bits | value;
    for (count_ += bits; count_ >= kBitsPerCharacter;) {
      count_ -= kBitsPerCharacter;
      text_ += static_cast<char>(kZeroCharacter + (pending_ >> count_ & kAllOnes));
    }
  }

  void put_size(Symbol nodes) {
    const int characters = nodes < kAllOnes ? 1 : nodes <= kLargestThreeCharacterSize ? 3 : 6;
    text_.append(characters / 3, kZeroCharacter + kAllOnes);
    put(nodes, characters * kBitsPerCharacter);
  }

  void pad_with_ones() {
    if (count_ > 0) put(kAllOnes >> count_, kBitsPerCharacter - count_);
  }

 private:
  std::string& text_;
  std::uint64_t pending_ = 0;
  int count_ = 0;
};

Symbol tree_size(SixBitReader& in) {
  const std::int64_t nodes = in.get_size();
  if (nodes > std::min<std::int64_t>(in.left() + 1, INT32_MAX)) {
    refuse("it is too short for a tree of {} vertices", nodes);
  }
  return static_cast<Symbol>(nodes);
}

std::string_view without(std::string_view header, std::string_view text) {
  return text.starts_with(header) ? text.substr(header.size()) : text;
}

std::int64_t pairs_below(std::int64_t vertex) { return vertex * (vertex - 1) / 2; }

// Each as (larger end, smaller end), ascending.
std::vector<Edge> sorted_edges(ObjectView parents) {
  std::vector<Edge> edges;
  edges.reserve(parents.size());
  for (Symbol node = 0; node < std::ssize(parents); ++node) {
    if (parents[node] == kNoParent) continue;
    edges.emplace_back(std::max(node, parents[node]), std::min(node, parents[node]));
  }
  if (!std::ranges::is_sorted(edges)) std::ranges::sort(edges);
  return edges;
}

}  // namespace

void write_graph6(ObjectView parents, std::string& text) {
  const auto nodes = static_cast<Symbol>(parents.size());
  if (nodes > kLargestGraph6) {
    refuse("graph6 is limited to {} vertices, since it has a bit for each pair; use sparse6",
           kLargestGraph6);
  }
  BitWriter(text).put_size(nodes);
  const std::size_t start = text.size();
  text.append((pairs_below(nodes) + kBitsPerCharacter - 1) / kBitsPerCharacter, kZeroCharacter);
  for (const auto& [high, low] : sorted_edges(parents)) {
    const std::int64_t bit = pairs_below(high) + low;
    char& character = text[start + bit / kBitsPerCharacter];
    character =
        static_cast<char>(character + (1 << (kBitsPerCharacter - 1 - bit % kBitsPerCharacter)));
  }
}

// A tree's last vertex has an edge, so padding with ones can never be read as one more.
void write_sparse6(ObjectView parents, std::string& text) {
  const auto nodes = static_cast<Symbol>(parents.size());
  const int bits = graphs::vertex_bits(nodes);
  const std::uint64_t advance = std::uint64_t{1} << bits;
  text += ':';
  BitWriter out(text);
  out.put_size(nodes);
  Symbol current = 0;
  for (const auto& [high, low] : sorted_edges(parents)) {
    if (high > current + 1) out.put(advance | high, bits + 1);
    out.put((high == current + 1 ? advance : 0) | low, bits + 1);
    current = high;
  }
  out.pad_with_ones();
}

Object read_graph6(std::string_view text) {
  SixBitReader in(without(">>graph6<<", text));
  const Symbol nodes = tree_size(in);
  std::vector<Edge> edges;
  in.get_graph6_edges(nodes, [&](Symbol low, Symbol high) { edges.emplace_back(low, high); });
  if (in.left() >= kBitsPerCharacter) refuse("it is too long for {} vertices", nodes);
  return parents_of_edges(nodes, edges);
}

Object read_sparse6(std::string_view text) {
  text = without(">>sparse6<<", text);
  if (!text.starts_with(':')) refuse("sparse6 starts with a colon");
  SixBitReader in(text.substr(1));
  const Symbol nodes = tree_size(in);
  std::vector<Edge> edges;
  in.get_sparse6_edges(nodes, [&](Symbol low, Symbol high) { edges.emplace_back(low, high); });
  return parents_of_edges(nodes, edges);
}

}  // namespace rankwise::detail::trees
