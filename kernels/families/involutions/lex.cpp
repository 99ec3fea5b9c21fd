// Lexicographic order. The first free point stays, or takes one of the later free points in turn,
// so m free points have I(m) = I(m - 1) + (m - 1) I(m - 2) completions. Matchings lack the first
// term.

#include <algorithm>
#include <numeric>

#include "kernels/base/lazy.hpp"
#include "kernels/families/involutions/involutions.hpp"

namespace rankwise::detail::involutions {
namespace {

constexpr std::int64_t kMostRankedPoints = 2000;

class PartnerRanks {
 public:
  explicit PartnerRanks(Points points) : points_(points), ways_{1} {
    require_size(points.n, kMostRankedPoints, "the number of points in a ranked involution");
    for (Symbol free = 1; free <= points.n; ++free) {
      BigInt ways = if_fixed(free);
      if (free > 1) ways += ways_[free - 2] * (free - 1);
      ways_.push_back(std::move(ways));
    }
  }

  BigInt rank(ObjectView involution) const {
    BigInt rank = 0;
    for (Object free = all_points(); !free.empty(); free.erase(free.begin())) {
      const auto partner = std::ranges::lower_bound(free, involution[free.front() - 1]);
      if (partner == free.begin()) continue;
      rank += if_fixed(free.size()) + ways_[free.size() - 2] * (partner - free.begin() - 1);
      free.erase(partner);
    }
    return rank;
  }

  Object unrank(BigInt rank) const {
    Object involution = all_points();
    for (Object free = all_points(); !free.empty(); free.erase(free.begin())) {
      const BigInt staying = if_fixed(free.size());
      if (rank < staying) continue;
      rank -= staying;
      const BigInt passed = rank / ways_[free.size() - 2];
      rank -= passed * ways_[free.size() - 2];
      const auto partner = free.begin() + 1 + passed.get_si();
      std::swap(involution[free.front() - 1], involution[*partner - 1]);
      free.erase(partner);
    }
    return involution;
  }

 private:
  BigInt if_fixed(std::size_t free) const { return points_.may_be_fixed ? ways_[free - 1] : 0; }
  Object all_points() const {
    Object all(points_.n);
    std::iota(all.begin(), all.end(), 1);
    return all;
  }

  Points points_;
  std::vector<BigInt> ways_;  // by the number of free points
};

template <class Storage>
class PartnerSuccessor {
 public:
  PartnerSuccessor(Points points, const Object& involution)
      : points_(points), partner_(involution) {}

  // Frees cycles from the last one back, until an opener can take a later partner.
  bool next() {
    for (Symbol point = points_.n; point > 0; --point) {
      const Symbol partner = partner_[point - 1];
      if (partner < point) continue;
      partner_[point - 1] = partner_[partner - 1] = 0;
      const Symbol later = free_after(partner);
      if (later > points_.n) continue;
      join(point, later);
      while ((point = free_after(point)) <= points_.n) {
        join(point, points_.may_be_fixed ? point : free_after(point));
      }
      return true;
    }
    return false;
  }
  ObjectView object() const { return {partner_.data(), partner_.size()}; }

 private:
  Symbol free_after(Symbol point) const {
    while (point < points_.n && partner_[point] != 0) ++point;
    return point + 1;
  }
  void join(Symbol one, Symbol other) {
    partner_[one - 1] = other;
    partner_[other - 1] = one;
  }

  Points points_;
  ArrayIn<Storage, Symbol> partner_;  // 0 while free
};

// A table depends only on which of its rows are free. Its alphabet is the free points, and then the
// openers that the other rows close, so each of those rows holds one symbol. After the head 4, the
// alphabet of 4 points is 2 3 1, and the tails are 0 1 2 and 1 0 2.
class PartnerRule final : public WordRule {
 public:
  explicit PartnerRule(Points points)
      : points_(points), of_free_points_([points] { return list_free_points(points); }) {}

  Object start() const override { return Object(points_.n, 0); }

  void append(Object& openers, Symbol partner) const override {
    const Symbol point = first_point(openers);
    if (partner > point) openers[partner - point] = point;
    openers.erase(openers.begin());
  }

  Children children(ObjectView openers, Object& room) const override {
    if (openers.empty()) return {};
    room.clear();
    if (openers.front() != 0) {
      room.push_back(openers.front());
    } else {
      for (Symbol i = points_.may_be_fixed ? 0 : 1; i < std::ssize(openers); ++i) {
        if (openers[i] == 0) room.push_back(first_point(openers) + i);
      }
    }
    return children_listed(room);
  }

  // Closers at the start are better in the head, where fewer tables serve.
  bool has_few_tails(ObjectView openers) const override {
    const auto free = std::ranges::count(openers, 0);
    return free <= most_free(points_) && (free == 0 || openers.front() == 0);
  }

  void describe_tails(ObjectView openers, Object& is_free, Object& alphabet) const override {
    is_free.clear();
    for (Symbol i = 0; i < std::ssize(openers); ++i) {
      is_free.push_back(openers[i] == 0 ? 1 : 0);
      if (openers[i] == 0) alphabet.push_back(first_point(openers) + i);
    }
    std::ranges::remove_copy(openers, std::back_inserter(alphabet), 0);
  }

  std::optional<TailTable> own_tails(ObjectView is_free) const override {
    auto closed = static_cast<Symbol>(std::ranges::count(is_free, 1));
    const TailTable& source = (*of_free_points_)[closed];
    TailTable table(source.size(), is_free.size(), kDeepestTail);
    for (std::size_t row = 0, copied = 0; row < is_free.size(); ++row) {
      if (is_free[row] == 0) {
        table.fill(row, 0, source.size(), closed++);
      } else {
        std::copy_n(source.rows<std::uint8_t>()[copied++], source.size(),
                    table.row_to_fill<std::uint8_t>(row));
      }
    }
    return table;
  }

 private:
  // 2620 involutions, or 945 matchings.
  static Symbol most_free(Points points) { return points.may_be_fixed ? 9 : 10; }

  // For each number of points, their involutions, counting from 0.
  static std::vector<TailTable> list_free_points(Points points) {
    std::vector<TailTable> tables;
    for (Points few{0, points.may_be_fixed}; few.n <= std::min(most_free(points), points.n);
         ++few.n) {
      ObjectList all;
      if (few.may_be_fixed || few.n % 2 == 0) {
        PartnerSuccessor<PlainStorage> successor(few, PartnerRanks(few).unrank(0));
        do {
          all.append(1, few.n, [&](std::size_t, Symbol* out) {
            return std::ranges::transform(successor.object(), out, [](Symbol x) { return x - 1; })
                .out;
          });
        } while (successor.next());
      }
      tables.emplace_back(std::max<std::size_t>(all.size(), 1), few.n, few.n).assign(all);
    }
    return tables;
  }

  Symbol first_point(ObjectView openers) const {
    return points_.n + 1 - static_cast<Symbol>(openers.size());
  }

  Points points_;
  Lazy<std::vector<TailTable>> of_free_points_;
};

}  // namespace

Order lex_order(Points points) {
  const Lazy<PartnerRanks> ranks([points] { return PartnerRanks(points); });
  return {.name = "lex",
          .definition = "Lexicographic in the one-line form.",
          .rank = [ranks](ObjectView involution) { return ranks->rank(involution); },
          .unrank = [ranks](const BigInt& rank) { return ranks->unrank(rank); },
          .steps = stepping([=]<class Storage>(Storage, const BigInt& rank) {
            return PartnerSuccessor<Storage>(points, ranks->unrank(rank));
          })};
}

SharedWordRule partner_rule(Points points) { return std::make_shared<PartnerRule>(points); }

}  // namespace rankwise::detail::involutions
