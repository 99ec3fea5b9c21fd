#include "kernels/families/lattice_paths/scut_ranks.hpp"

#include <optional>
#include <vector>

namespace rankwise::detail::lattice_paths {
namespace {

constexpr std::string_view kCoolLexRankingWork = "ranking a content in cool-lex order";

// Entry t counts the words whose scut is a symbol of this kind and then the t smallest symbols.
std::vector<BigInt> scut_groups(Remainder rest, std::size_t kind, const Prefixes& prefixes) {
  std::vector<BigInt> groups;
  if (rest.content().counts[kind] == 0) return groups;
  rest.remove(kind);
  for (std::size_t smaller = 0; smaller < kind; ++smaller) {
    for (; rest.content().counts[smaller] > 0; rest.remove(smaller)) {
      groups.push_back(prefixes(rest));
    }
  }
  return groups;
}

std::size_t smallest_kind(const Remainder& rest) {
  std::size_t kind = 0;
  while (rest.content().counts[kind] == 0) ++kind;
  return kind;
}

struct Scut {
  std::size_t kind;
  std::size_t tail;
};

// The scut of the word of this rank, which becomes the word's rank within its group.
std::optional<Scut> find_scut(const Remainder& rest, BigInt& rank, const Prefixes& prefixes) {
  for (std::size_t kind = 1; kind < rest.content().kinds(); ++kind) {
    const std::vector<BigInt> groups = scut_groups(rest, kind, prefixes);
    for (std::size_t tail = groups.size(); tail-- > 0; rank -= groups[tail]) {
      if (rank < groups[tail]) return Scut{kind, tail};
    }
  }
  return std::nullopt;
}

}  // namespace

BigInt scut_rank(ObjectView word, const Prefixes& prefixes) {
  require_size(std::ssize(word), kLargestScutRanked, kCoolLexRankingWork);
  Remainder rest(Multiset::of(word));
  const auto last_kind = [&] { return rest.content().kind_of(word[rest.size() - 1]); };
  BigInt rank = 0;
  while (true) {
    const Remainder whole = rest;
    while (rest.size() > 0 && last_kind() == smallest_kind(rest)) rest.remove(last_kind());
    if (rest.size() == 0) return rank + prefixes(whole) - 1;
    const Scut scut{last_kind(), static_cast<std::size_t>(whole.size() - rest.size())};
    for (std::size_t kind = 1; kind <= scut.kind; ++kind) {
      const std::vector<BigInt> groups = scut_groups(whole, kind, prefixes);
      for (std::size_t tail = kind < scut.kind ? 0 : scut.tail + 1; tail < groups.size(); ++tail) {
        rank += groups[tail];
      }
    }
    rest.remove(scut.kind);
  }
}

Object scut_unrank(const Multiset& content, BigInt rank, const Prefixes& prefixes) {
  require_size(content.size(), kLargestScutRanked, kCoolLexRankingWork);
  Remainder rest(content);
  Object word(rest.size());
  const auto place = [&](std::size_t kind) {
    rest.remove(kind);
    word[rest.size()] = content.symbols[kind];
  };
  while (const std::optional<Scut> scut = find_scut(rest, rank, prefixes)) {
    for (std::size_t i = 0; i < scut->tail; ++i) place(smallest_kind(rest));
    place(scut->kind);
  }
  while (rest.size() > 0) place(smallest_kind(rest));
  return word;
}

}  // namespace rankwise::detail::lattice_paths
