#pragma once

#include <memory>
#include <rankwise/family.hpp>
#include <string>
#include <vector>

#include "engine/query.hpp"
#include "engine/scan/scan.hpp"

namespace rankwise::detail {

// The name of every family from rankwise::backtrack.
inline constexpr const char* kUnnamedFamily = "backtrack";

// The matches among some consecutive positions of an order: what a public Window stands for.
struct Stretch {
  std::shared_ptr<const Family> family;
  const Order* order;
  Slice slice = {};
  std::string where = {};

  // `job` holds what to keep of them.
  Query query(Job job = {}, Observer observer = {}, bool prunes = true) const;
};

// The sink of iterators and of reduce. It hands on the matches as batches of whole objects.
class StretchReader final : private Sink {
 public:
  explicit StretchReader(std::shared_ptr<const Query> query);

  void start(const Interval& positions);
  // Valid until the next call, and empty at the end.
  ObjectBatch next();

 private:
  void add(const Matches& matches) override;

  std::shared_ptr<const Query> query_;
  std::size_t batch_size_;
  Scan scan_;
  bool has_more_ = false;

  TileReader* tile_ = nullptr;
  std::vector<Lane> matches_;
  LaneList unread_;
  ObjectList objects_;
};

}  // namespace rankwise::detail
