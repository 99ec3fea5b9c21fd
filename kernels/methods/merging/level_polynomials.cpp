#include "kernels/methods/merging/level_polynomials.hpp"

#include <algorithm>
#include <bit>
#include <istream>
#include <ostream>
#include <utility>
#include "kernels/base/bounds.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kLimbBits = 64;

void add_limbs(mp_limb_t* to, const mp_limb_t* from, std::size_t count) {
  if (count == 1) {
    *to += *from;
  } else {
    mpn_add_n(to, to, from, static_cast<mp_size_t>(count));
  }
}

}  // namespace

LevelPolynomials::LevelPolynomials(bool has_labels)
    : has_labels_(has_labels), spans_{{.lowest = 0, .start = 0, .terms = 1}} {
  limbs_ = {.items = std::make_unique<mp_limb_t[]>(1), .capacity = 1};  // NOLINT(*-c-arrays)
  limbs_.items[0] = 1;
}

const mp_limb_t* LevelPolynomials::limbs_at(std::size_t state) const {
  return &limbs_.items[(has_labels_ ? spans_[state].start : state) * width_];
}

BigInt LevelPolynomials::coefficient(std::size_t state, std::size_t term) const {
  BigInt value;
  mpz_import(value.get_mpz_t(), width_, -1, sizeof(mp_limb_t), 0, 0,
             limbs_at(state) + term * width_);
  return value;
}

std::size_t LevelPolynomials::bytes() const {
  return (limbs_.capacity + spare_.capacity) * sizeof(mp_limb_t) +
         (spans_.capacity() + next_spans_.capacity()) * sizeof(Span);
}

void LevelPolynomials::make_spare(std::size_t limbs, Levels& levels, std::size_t others) {
  if (limbs <= spare_.capacity && limbs > spare_.capacity / 8) return;
  spare_ = {};
  // Room to grow saves faulting in fresh pages at every level.
  constexpr std::size_t kMostSlack = 1 << 24;
  const std::size_t capacity = limbs + std::min(limbs, kMostSlack) + 1;
  levels.reserve(others + bytes() + capacity * sizeof(mp_limb_t));
  spare_ = {.items = std::make_unique_for_overwrite<mp_limb_t[]>(capacity),  // NOLINT(*-c-arrays)
            .capacity = capacity};
}

void LevelPolynomials::survey(const Levels::Shard& shard, Gathering& gathering) {
  gathering.ends.assign(shard.states.size(), 0);
  for (const auto& edge : shard.edges) ++gathering.ends[edge.target];
  for (const std::size_t edges : gathering.ends)
    gathering.most_edges = std::max(gathering.most_edges, edges);
  gathering.terms = shard.states.size();
  if (!has_labels_) return;

  std::vector<Bounds> ranges(shard.states.size(), {INT64_MAX, INT64_MIN});
  for (std::size_t i = 0; i < shard.edges.size(); ++i) {
    const Span& from = spans_[shard.edges[i].source];
    Bounds range;
    if (__builtin_add_overflow(from.lowest, shard.labels[i], &range.least) ||
        __builtin_add_overflow(range.least, from.terms - 1, &range.most))
      throw CannotMerge("a partial sum passed 64 bits");
    ranges[shard.edges[i].target] = ranges[shard.edges[i].target].hull(range);
  }
  gathering.terms = 0;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (ranges[i].spread() >= UINT32_MAX) throw CannotMerge("the partial sums spread too widely");
    next_spans_[shard.first + i] = {
        .lowest = ranges[i].least, .start = gathering.terms, .terms = ranges[i].spread() + 1};
    gathering.terms += ranges[i].spread() + 1;
  }
}

void LevelPolynomials::widen_for(std::size_t most_edges, Levels& levels, std::size_t others) {
  const std::size_t more = std::bit_width(most_edges - 1);
  if (bits_ + more > width_ * kLimbBits) {
    mp_limb_t tops = 0;
    for (std::size_t term = 1; term <= terms_; ++term) tops |= limbs_.items[term * width_ - 1];
    bits_ = (width_ - 1) * kLimbBits + std::bit_width(tops);
  }
  bits_ += more;
  if (bits_ <= width_ * kLimbBits) return;
  make_spare(terms_ * (width_ + 1), levels, others);
  for (std::size_t term = 0; term < terms_; ++term) {
    *std::copy_n(&limbs_.items[term * width_], width_, &spare_.items[term * (width_ + 1)]) = 0;
  }
  std::swap(limbs_, spare_);
  ++width_;
}

void LevelPolynomials::add_constants(const Levels::Shard& shard) {
  mp_limb_t* const sums = &spare_.items[shard.first * width_];
  const mp_limb_t* const counts = limbs_.items.get();
  const std::size_t width = width_;
  std::fill_n(sums, shard.states.size() * width, 0);
  for (const auto [source, target] : shard.edges)
    add_limbs(sums + target * width, counts + source * width, width);
}

// All the edges into one state are taken together, while its polynomial is in the nearest cache.
void LevelPolynomials::add_polynomials(const Levels::Shard& shard, Gathering& gathering) {
  std::uint32_t start = 0;
  for (std::uint32_t& end : gathering.ends) end = std::exchange(start, start + end);
  std::vector<std::uint32_t> by_target(shard.edges.size());
  for (std::uint32_t i = 0; i < shard.edges.size(); ++i)
    by_target[gathering.ends[shard.edges[i].target]++] = i;

  for (std::size_t target = 0, at = 0; target < shard.states.size(); ++target) {
    Span& span = next_spans_[shard.first + target];
    span.start += gathering.start;
    mp_limb_t* const sum = &spare_.items[span.start * width_];
    for (const std::size_t first = at; at < gathering.ends[target]; ++at) {
      const std::uint32_t source = shard.edges[by_target[at]].source;
      const std::size_t limbs = spans_[source].terms * width_;
      mp_limb_t* const place =
          sum + (spans_[source].lowest + shard.labels[by_target[at]] - span.lowest) * width_;
      if (at > first) {
        add_limbs(place, limbs_at(source), limbs);
        continue;
      }
      std::fill(sum, place, 0);
      std::fill(std::copy_n(limbs_at(source), limbs, place), sum + span.terms * width_, 0);
    }
  }
}

void LevelPolynomials::follow(Levels& levels, std::size_t others) {
  const std::vector<Levels::Shard>& shards = levels.next();
  const std::size_t states = levels.next_size();
  if (has_labels_) {
    levels.reserve(others + bytes() + states * sizeof(Span));
    next_spans_.resize(states);
  }
  others += states * sizeof(std::uint32_t);
  std::vector<Gathering> gatherings(shards.size());
  levels.run_all(shards.size(), [&](std::size_t i) { survey(shards[i], gatherings[i]); }, states);
  std::size_t terms = 0;
  std::size_t most_edges = 1;
  for (Gathering& gathering : gatherings) {
    gathering.start = std::exchange(terms, terms + gathering.terms);
    most_edges = std::max(most_edges, gathering.most_edges);
  }
  widen_for(most_edges, levels, others);
  make_spare(terms * width_, levels, others);
  const auto add = [&](std::size_t i) {
    has_labels_ ? add_polynomials(shards[i], gatherings[i]) : add_constants(shards[i]);
  };
  levels.run_all(shards.size(), add, terms);
  std::swap(limbs_, spare_);
  spans_.swap(next_spans_);
  terms_ = terms;
}

void LevelPolynomials::save(std::ostream& out, std::size_t states) const {
  const auto write = [&](const auto* items, std::size_t count) {
    out.write(reinterpret_cast<const char*>(items),
              static_cast<std::streamsize>(count * sizeof *items));
  };
  for (const std::size_t* number : {&width_, &bits_, &terms_}) write(number, 1);
  if (has_labels_) write(spans_.data(), states);
  write(limbs_.items.get(), terms_ * width_);
}

void LevelPolynomials::restore(std::istream& in, std::size_t states) {
  const auto read = [&](auto* items, std::size_t count) {
    in.read(reinterpret_cast<char*>(items), static_cast<std::streamsize>(count * sizeof *items));
  };
  for (std::size_t* number : {&width_, &bits_, &terms_}) read(number, 1);
  if (has_labels_) {
    spans_.resize(states);
    read(spans_.data(), states);
  }
  limbs_ = {.items = std::make_unique<mp_limb_t[]>(terms_ * width_),  // NOLINT(*-c-arrays)
            .capacity = terms_ * width_};
  read(limbs_.items.get(), limbs_.capacity);
}

}  // namespace rankwise::detail
