#pragma once

// A family of combinatorial objects as a value. Whatever is in rankwise::detail may change.

#include <gmpxx.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <ranges>
#include <rankwise/detail/batches.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rankwise {

// The message names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An object is the numbers of its family's default form: the Dyck word `(())` is 1 1 0 0.
using Object = std::vector<std::int32_t>;
using ObjectView = std::span<const std::int32_t>;

// Both ends are included.
struct Bounds {
  std::int64_t least = std::numeric_limits<std::int64_t>::min();
  std::int64_t most = std::numeric_limits<std::int64_t>::max();
};

struct Backtrack;

// Consecutive objects of a family, or those of them that match, as an input range. It is immutable,
// cheap to copy, and may be used by many threads at once. Each begin() starts afresh.
class Window : public std::ranges::view_base {
 public:
  class Iterator {
   public:
    using value_type = ObjectView;
    using difference_type = std::ptrdiff_t;

    // Valid until this iterator is incremented or destroyed. Copy it into an Object to keep it.
    ObjectView operator*() const { return batch_.front(); }
    Iterator& operator++() {
      if (++batch_.start == batch_.stop) batch_ = read(*reader_);
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t) const { return batch_.empty(); }

   private:
    friend class Window;
    using Reader = std::unique_ptr<detail::StretchReader, void (*)(detail::StretchReader*)>;
    explicit Iterator(Reader reader) : reader_(std::move(reader)), batch_(read(*reader_)) {}
    static detail::ObjectBatch read(detail::StretchReader& reader);

    Reader reader_;
    detail::ObjectBatch batch_;
  };

  Iterator begin() const;
  std::default_sentinel_t end() const { return {}; }

  // The objects for which an expression, such as "height < 5", is not 0. They keep their ranks.
  Window where(std::string_view condition) const;
  // One of so many pieces, counted from 0, as `--part` cuts them.
  Window part(const mpz_class& index, const mpz_class& parts) const;

  struct Progress {
    double fraction;  // of the positions, with those of earlier runs
    mpz_class visited;
    double seconds;  // of this run
  };
  // How stats and search run, named after the command line's options.
  struct Options {
    int threads = 0;       // 0 for all cores
    std::string out = {};  // a result file to save to, and to resume from
    double checkpoint_every = 60;
    double time_limit = std::numeric_limits<double>::infinity();
    bool force = false;
    // Called on the caller's thread, about ten times a second. False stops the run.
    std::function<bool(const Progress&)> progress = {};
    bool prune = true;  // else every object is evaluated
  };
  // Thrown when a run stops before its end. If it has an `out`, the same call resumes it.
  class Stopped : public Error {
   public:
    using Error::Error;
  };

  // Counts the objects by the values of expressions such as "area,peaks". With none, the one key is
  // empty.
  using Table = std::map<std::vector<std::int64_t>, mpz_class>;
  Table stats(std::string_view by = {}) const;
  Table stats(std::string_view by, const Options& options) const;

  // At most one of `min`, `max` and `first`.
  struct Goal {
    std::string min = {};
    std::string max = {};
    bool first = false;  // ends at the last witness
    std::uint64_t limit = 10;
    // With `min` or `max`: the `limit` best, by value and then by rank. `count` is then theirs.
    bool top = false;
  };
  struct Witness {
    std::optional<mpz_class> rank;  // in an order that has ranks
    Object object;
  };
  struct Found {
    mpz_class count;  // of the matches, or of those that attain the extreme
    std::optional<std::int64_t> extreme;
    std::vector<Witness> witnesses;  // the earliest of them
  };
  Found search(const Goal& goal) const;
  Found search(const Goal& goal, const Options& options) const;

  // Cuts the objects into pieces, in a way that depends on the window alone. Each piece starts from
  // a copy of `identity` and calls add(value, object) in order; combine(earlier, later) returns the
  // value of two neighbours. Both run on many threads at once: `threads`, or else all that oneTBB
  // has. An exception from either stops the work and is thrown again here.
  template <std::copyable T, class Add, class Combine>
    requires std::same_as<std::invoke_result_t<const Add&, T&, ObjectView>, void> &&
             std::invocable<const Combine&, T, T>
  T reduce(T identity, Add add, Combine combine, int threads = 0) const {
    using Value = detail::PartialValueOf<T, Add, Combine>;
    const auto result = reduce_pieces(Value(std::move(identity), add, combine), threads);
    return static_cast<Value&>(*result).take();
  }

 private:
  friend class Family;
  friend class Walk;
  explicit Window(detail::Stretch stretch);
  std::shared_ptr<detail::PartialValue> reduce_pieces(const detail::PartialValue& identity,
                                                      int threads) const;

  std::shared_ptr<const detail::Stretch> stretch_;
};

// One finite set of objects, in one of its orders. Orders, forms and statistics have the names that
// `rankwise families` prints, and an empty name means the default.
class Family : public Window {
 public:
  Family in_order(std::string_view order) const;

  mpz_class count() const;
  bool contains(ObjectView candidate) const;

  // Ranks count from 0. These three throw in an order without ranks.
  mpz_class rank(ObjectView object) const;
  Object unrank(const mpz_class& rank) const;
  Window window(const mpz_class& from, const mpz_class& to) const;  // `to` is left out

  std::string text(ObjectView object, std::string_view form = {}) const;
  Object parse(std::string_view text, std::string_view form = {}) const;

  // Any expression, such as "inversions" or "avoids(1324)". The function may outlive the family.
  std::function<std::int64_t(ObjectView)> statistic(std::string_view name) const;

  // Exactly uniform, and decided by the seed and the index alone.
  Object sample(std::uint64_t seed, std::uint64_t index = 0) const;

 private:
  friend Family family(std::string_view name, std::string_view arguments);
  friend Family backtrack(Backtrack description);
  explicit Family(detail::Stretch stretch);
};

// As on the command line: family("set-partitions", "8 --blocks 3").
Family family(std::string_view name, std::string_view arguments);

}  // namespace rankwise
