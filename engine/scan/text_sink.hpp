#pragma once

#include <vector>

#include "engine/plan.hpp"
#include "engine/scan/decimal_text.hpp"
#include "engine/scan/sink.hpp"
#include "kernels/tiles/tile_text.hpp"

namespace rankwise::detail {

// Writes each match as a line: its rank if asked for, the object, and the columns of `--with`.
class TextSink final : public Sink {
 public:
  TextSink(const Plan& plan, const Listing& listing);

  // Lines are appended here from now on.
  void write_to(PackedList<char>& lines) { lines_ = &lines; }
  // Tiles of long objects must be short, or their text would leave the cache.
  std::size_t most_lanes() const { return most_lanes_; }

  void evaluate(const Matches& matches) override;
  void add(const Matches& matches) override;

 private:
  void add_with_columns(const Matches& matches, LaneList lanes);
  char* write_column(std::size_t column, Lane lane, char* out) const;

  const Plan& plan_;
  bool ranks_;
  TileText text_;
  DecimalText decimals_;
  std::size_t most_lanes_;
  PackedList<char>* lines_ = nullptr;

  std::vector<Lane> lanes_;
  // One of the two, for each value of `--with`.
  struct Source {
    const Column* numbers = nullptr;
    const ArrayColumn* arrays = nullptr;
  };
  std::vector<Source> columns_;
  PackedList<char> objects_;
};

}  // namespace rankwise::detail
