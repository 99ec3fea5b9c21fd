#include "drivers/cli/output/verdict.hpp"

#include "drivers/cli/output/streams.hpp"
#include "engine/verify/evidence.hpp"
#include "engine/verify/merged_check.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Plain digits, since scripts read these lines.
std::string so_many(const BigInt& count, std::string_view thing) {
  return fmt::format("{} {}{}", count.get_str(), thing, count == 1 ? "" : "s");
}

std::string checksum_text(const BigInt& sum) { return fmt::format("{:016x}", sum.get_ui()); }

class Verdict {
 public:
  Verdict(const Claim& claim, std::size_t index, const Scope& scope, const Sums& sums)
      : claim_(claim),
        index_(index),
        sums_(sums),
        exhaustive_(scope.windows == 0),
        orders_(scope.orders(claim.family)),
        count_(Evidence(sums, index).find(evidence::kCount)),
        independent_(Evidence(sums, index).find(evidence::kIndependentCount)) {}

  std::size_t print_all() {
    judge_count();
    for (const Order* order : orders_) {
      if (exhaustive_) judge_visited(*order);
      judge_inspections(*order);
    }
    if (exhaustive_) {
      judge_checksums();
      for (const KnownDistribution& known : claim_.theory.distributions) judge_histogram(known);
      for (const std::string& statistic : mergeable_statistics(claim_.family))
        judge_merged(statistic);
    }
    if (claim_.in_b_file) judge_b_file(*claim_.in_b_file);
    return failures_;
  }

 private:
  Evidence of(const Order& order) const { return {sums_, index_, order.name}; }

  void line(bool ok, std::string_view topic, std::string_view text) {
    failures_ += ok ? 0 : 1;
    print("{} {}{}: {}\n", ok ? "ok" : "FAILED",
          claim_.size.empty() ? "" : "size " + claim_.size + ", ", topic, text);
  }

  void compare(std::string_view topic, std::string_view what, const BigInt& found,
               std::string_view source, const BigInt& expected, std::string_view remark = {}) {
    const bool ok = found == expected;
    line(ok, topic,
         fmt::format("{}{}, {} {} gives{}{}", what, found.get_str(), ok ? "as" : "but", source,
                     ok ? "" : " " + expected.get_str(), remark));
  }

  void judge_count() {
    if (claim_.theory.is_familys_count && count_ && count_ == independent_) {
      line(true, "count",
           fmt::format("{}, unchecked; the family itself counts by {}", count_->get_str(),
                       claim_.theory.method));
    } else if (count_ && independent_) {
      compare("count", "", *count_, claim_.theory.method, *independent_);
    } else if (!exhaustive_) {
      line(true, "count",
           count_ ? count_->get_str() + ", unchecked; no independent count is in reach"
                  : "unchecked; the family's own is out of reach");
    }
  }

  void judge_visited(const Order& order) {
    constexpr std::string_view kAlone = "; no independent count is in reach";
    const BigInt visited = of(order).sum(evidence::kVisited);
    const Order& first = *orders_.front();
    // A user's order ends where the user's count says, so their agreement shows nothing.
    const bool ends_by_count = !claim_.family.built_in && count_ == visited;
    if (independent_) {
      compare(order.name, "visited ", visited, claim_.theory.method, *independent_);
    } else if (count_ && !ends_by_count) {
      compare(order.name, "visited ", visited, "the family's own count", *count_, kAlone);
    } else if (!count_ && &order != &first) {
      compare(order.name, "visited ", visited, first.name, of(first).sum(evidence::kVisited),
              kAlone);
    } else {
      line(true, order.name, fmt::format("visited {}, unchecked{}", visited.get_str(), kAlone));
    }
  }

  void judge_inspections(const Order& order) {
    const Evidence found = of(order);
    const std::string pieces =
        so_many(found.sum(evidence::kPieces), exhaustive_ ? "shard" : "window");
    const auto judge = [&](std::string_view check, std::string_view holds) {
      if (const auto fault = found.first_fault(check)) {
        line(false, order.name, *fault);
      } else if (const BigInt passed = found.sum(check); passed > 0) {
        line(true, order.name,
             fmt::format("{}, at {} in {}", holds, so_many(passed, "object"), pieces));
      }
    };
    judge(evidence::kException, "");
    judge(evidence::kRanks, "the successor, rank and unrank agree");
    judge(evidence::kDefinition, "the definition holds");
    judge(evidence::kTiles, "tiles equal the successor");
    judge(evidence::kStatistics, "vector statistics equal their plain twins");
  }

  void judge_checksums() {
    const Order& first = *orders_.front();
    const std::optional<BigInt> sum = of(first).find(evidence::kChecksum);
    if (!sum) return;
    const std::string expected = checksum_text(*sum);
    const auto judge = [&](const Order& order, std::string_view name, std::string_view what,
                           std::string_view source) {
      const std::string found = checksum_text(of(order).sum(name));
      line(found == expected, order.name,
           found == expected ? fmt::format("{} {}, as in {}", what, found, source)
                             : fmt::format("{} {}, but {} in {}", what, found, expected, source));
    };
    if (orders_.size() == 1) {
      judge(first, evidence::kSuccessorChecksum, "the successor has checksum", "the tiles");
    }
    for (const Order* order : std::span(orders_).subspan(1)) {
      judge(*order, evidence::kChecksum, "checksum", first.name);
    }
  }

  void judge_histogram(const KnownDistribution& known, std::string_view remark = {}) {
    std::map<std::int64_t, BigInt> found = of(*orders_.front()).histogram(known.statistic);
    const std::size_t bins = found.size();
    std::map<std::int64_t, BigInt> expected = known.counts();
    for (const auto& bin : expected) found.try_emplace(bin.first, 0);
    for (const auto& [value, count] : found) {
      if (count == expected[value]) continue;
      compare(known.statistic, fmt::format("the count at {} is ", value), count, known.name,
              expected[value]);
      return;
    }
    line(true, known.statistic,
         fmt::format("a histogram of {}, as in {}{}", so_many(bins, "bin"), known.name, remark));
  }

  void judge_merged(const std::string& statistic) {
    // A run that was begun by a release without this check has left the table out.
    const Evidence found = of(*orders_.front());
    BigInt tabulated = 0;
    for (const auto& bin : found.histogram(statistic)) tabulated += bin.second;
    if (tabulated != found.sum(evidence::kVisited)) return;
    if (const auto merged = merged_distribution(claim_.family, statistic)) {
      judge_histogram({statistic, "the table from merged states", [&] { return *merged; }},
                      ", which shares the statistic's definition");
    }
  }

  void judge_b_file(const BigInt& expected) {
    if (exhaustive_) {
      compare("b-file", "visited ", of(*orders_.front()).sum(evidence::kVisited), "the file",
              expected);
    } else if (count_) {
      compare("b-file", "the count is ", *count_, "the file", expected);
    } else {
      line(false, "b-file", "the count is out of reach, so nothing was compared");
    }
  }

  const Claim& claim_;
  std::size_t index_;
  const Sums& sums_;
  bool exhaustive_;
  std::vector<const Order*> orders_;
  std::optional<BigInt> count_;
  std::optional<BigInt> independent_;
  std::size_t failures_ = 0;
};

}  // namespace

std::size_t print_verdict(const Claim& claim, std::size_t index, const Scope& scope,
                          const Sums& sums) {
  return Verdict(claim, index, scope, sums).print_all();
}

}  // namespace rankwise::detail
