#include "engine/run/messages.hpp"

#include <cstring>
#include <tuple>
#include <type_traits>
#include <vector>

namespace rankwise::detail {
namespace {

template <class T, class Plain>
concept Is = std::same_as<std::remove_const_t<T>, Plain>;

// One list of members serves both directions.
auto members(Is<Interval> auto& x) { return std::tie(x.from, x.to); }
auto members(Is<Bar> auto& x) { return std::tie(x.key, x.position); }
auto members(Is<Lease> auto& x) { return std::tie(x.positions, x.seconds, x.bar); }
auto members(Is<Histogram> auto& x) {
  return std::tie(x.columns, x.values, x.counts, x.carries, x.sums, x.array_columns, x.arrays);
}
auto members(Is<Witnesses> auto& x) { return x.members(); }
auto members(Is<Witness> auto& x) {
  return std::tie(x.position, x.object, x.with, x.failure, x.key);
}
auto members(Is<Contest> auto& x) { return std::tie(x.contenders, x.attained); }
auto members(Is<Findings> auto& x) { return std::tie(x.count, x.extreme, x.witnesses, x.contest); }
auto members(Is<Failure> auto& x) { return std::tie(x.position, x.message); }
auto members(Is<Instruction> auto& x) { return std::tie(x.lease); }
auto members(Is<Tally> auto& x) {
  return std::tie(x.coverage, x.visited, x.matched, x.evaluated, x.skipped_uncounted, x.histograms,
                  x.findings, x.failure, x.sums);
}
auto members(Is<Report> auto& x) {
  return std::tie(x.job, x.threads, x.tally, x.given_back, x.rate, x.wants_lease, x.is_last,
                  x.stuck, x.stop_reason, x.status, x.error, x.could_not_seek);
}

constexpr int kBigBase = 16;

template <class T>
concept Sequence = requires(T sequence) { sequence.resize(0); };

struct Writer {
  std::string bytes;

  template <class T>
  void put(const T& value) {
    if constexpr (std::is_scalar_v<T>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
    } else if constexpr (!Sequence<T>) {
      std::apply([this](const auto&... each) { (this->put(each), ...); }, members(value));
    } else if constexpr (put(value.size()); std::is_scalar_v<typename T::value_type>) {
      bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(value[0]));
    } else {
      for (const auto& item : value) put(item);
    }
  }
  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  void put(const BigInt& value) { put(value.get_str(kBigBase)); }
  void put(const Rate& rate) {
    long exponent = 0;
    put(mpf_get_d_2exp(&exponent, rate.get_mpf_t()));
    put(exponent);
  }
  void put(const IntervalSet& set) { put(set.intervals()); }
  template <class Key, class Value>
  void put(const std::map<Key, Value>& entries) {
    put(entries.size());
    for (const auto& [key, value] : entries) {
      put(key);
      put(value);
    }
  }
};

struct Reader {
  std::string_view bytes;

  void copy_to(void* place, std::size_t size) {
    if (size > bytes.size()) fail("a message is too short; do all ranks run the same program?");
    if (size > 0) std::memcpy(place, bytes.data(), size);
    bytes.remove_prefix(size);
  }

  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }

  template <class T>
  void get(T& value) {
    if constexpr (std::is_scalar_v<T>) {
      copy_to(&value, sizeof(T));
    } else if constexpr (!Sequence<T>) {
      std::apply([this](auto&... each) { (this->get(each), ...); }, members(value));
    } else if constexpr (value.resize(next<std::size_t>());
                         std::is_scalar_v<typename T::value_type>) {
      copy_to(value.data(), value.size() * sizeof(value[0]));
    } else {
      for (auto& item : value) get(item);
    }
  }
  template <class T>
  void get(std::optional<T>& value) {
    if (next<bool>()) value = next<T>();
  }
  void get(BigInt& value) { value.set_str(next<std::string>(), kBigBase); }
  void get(Rate& rate) {
    rate = next<double>();
    const auto exponent = next<long>();
    if (exponent < 0) rate >>= -exponent;
    if (exponent > 0) rate <<= exponent;
  }
  template <class Key, class Value>
  void get(std::map<Key, Value>& entries) {
    for (auto left = next<std::size_t>(); left > 0; --left) get(entries[next<Key>()]);
  }
  void get(IntervalSet& set) {
    for (const Interval& interval : next<std::vector<Interval>>()) set.add(interval);
  }
};

template <class Message>
std::string bytes_of(const Message& message) {
  Writer writer;
  writer.put(message);
  return std::move(writer.bytes);
}

}  // namespace

std::string encode(const Report& report) { return bytes_of(report); }
std::string encode(const Instruction& instruction) { return bytes_of(instruction); }
Report decode_report(std::string_view bytes) { return Reader{bytes}.next<Report>(); }
Instruction decode_instruction(std::string_view bytes) { return Reader{bytes}.next<Instruction>(); }

}  // namespace rankwise::detail
