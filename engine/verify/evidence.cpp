#include "engine/verify/evidence.hpp"

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kShardDigits = 20;

std::string bins_of(std::string_view statistic) { return fmt::format("histogram/{}=", statistic); }
std::string faults_of(std::string_view check) { return fmt::format("fault/{}/", check); }

}  // namespace

std::string evidence::folder(std::size_t family, std::string_view order) {
  return fmt::format("{}/{}{}", family, order, order.empty() ? "" : "/");
}

std::string evidence::bin(std::string_view statistic, std::int64_t value) {
  return bins_of(statistic) + std::to_string(value);
}

std::string evidence::fault(std::string_view check, std::uint64_t shard, std::string_view message) {
  return fmt::format("{}{:0{}}/{}", faults_of(check), shard, kShardDigits, message);
}

std::optional<BigInt> Evidence::find(std::string_view name) const {
  const auto found = sums_.find(folder_ + std::string(name));
  return found == sums_.end() ? std::nullopt : std::optional(found->second);
}

std::map<std::int64_t, BigInt> Evidence::histogram(std::string_view statistic) const {
  const std::string start = folder_ + bins_of(statistic);
  std::map<std::int64_t, BigInt> counts;
  for (auto at = sums_.lower_bound(start); at != sums_.end() && at->first.starts_with(start);
       ++at) {
    counts[parse_integer(at->first.substr(start.size()), "a bin", INT64_MIN, INT64_MAX)] =
        at->second;
  }
  return counts;
}

std::optional<std::string> Evidence::first_fault(std::string_view check) const {
  const std::string start = folder_ + faults_of(check);
  const auto first = sums_.lower_bound(start);
  if (first == sums_.end() || !first->first.starts_with(start)) return std::nullopt;
  return first->first.substr(first->first.find('/', start.size()) + 1);
}

}  // namespace rankwise::detail
