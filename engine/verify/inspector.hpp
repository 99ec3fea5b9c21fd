#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <functional>
#include "engine/scan/scan.hpp"

namespace rankwise::detail {

// Thrown at the first thing that is wrong.
struct Fault {
  std::string_view check;  // one of evidence.hpp
  std::string message;
};

// An object's numbers for a message. A family's own form cannot be trusted with a wrong object.
std::string numbers_text(std::optional<ObjectView> object);

// The object after the last that a scan has read; nothing at the end of the order.
std::optional<Object> next_object(Scan& scan);

// Repeats a step of a scan until it is over. An order that ends early is a finding of the caller's,
// and an expression that fails is an Error.
void scan_to_end(const Scan& scan, const std::atomic<bool>& halt,
                 const std::function<bool()>& step);

// The slow and thorough way through some objects of an order. It holds the tiles, the successor,
// rank, unrank, the definition and both twins of each statistic against each other.
class Inspector final : private Sink {
 public:
  struct Stretch {
    BigInt position;
    std::uint64_t objects = 0;  // in a shard, at most so many
    // Ranks are checked at the last object, and at one in so many. With 0, only tiles are checked.
    std::uint64_t rank_every = 1;
  };
  using Passed = std::map<std::string_view, std::uint64_t>;  // objects, by check

  // Both must outlive it.
  Inspector(const Family& family, const Order& order);

  void inspect(const Stretch& stretch, Passed& passed, const std::atomic<bool>& halt);

 private:
  struct Twins {
    const Statistic* statistic;
    Program::Id id;
  };

  static std::vector<Twins> add_twins(Program& program);
  void add(const Matches& matches) override;
  std::string place(std::uint64_t offset) const;
  void check_rank(std::optional<ObjectView> object, std::uint64_t offset) const;
  void check_tile_object(std::optional<ObjectView> in_tile, std::optional<ObjectView> object,
                         std::uint64_t offset) const;
  void check_statistics(Evaluator& evaluator, std::uint64_t offset) const;
  void check_end();

  const Family& family_;
  const Order& order_;
  Program program_;
  std::vector<Twins> twins_;
  Scan scan_;
  ObjectList objects_;  // of the open tile

  // During inspect().
  Stretch stretch_;
  std::unique_ptr<Cursor> cursor_;
  Passed* passed_ = nullptr;
  const std::atomic<bool>* halt_ = nullptr;
};

}  // namespace rankwise::detail
