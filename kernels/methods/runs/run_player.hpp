#pragma once

#include <optional>
#include <vector>

#include "kernels/methods/runs/runs.hpp"
#include "kernels/tiles/reframing.hpp"

namespace rankwise::detail {

// One run, apart from its fixed part.
struct LearntRun {
  // Shorter ones would make poor tiles, and only their size is kept.
  static constexpr std::size_t kShortest = 24;

  // The cursor has just given the run's first object, which has this frame.
  static LearntRun from(Cursor& cursor, ObjectView first, RunFrame frame, const RunRule& rule,
                        const Coding& coding);

  std::size_t size = 0;
  // The middles, then kPadding below a short one.
  std::optional<TailTable> middles = {};
  // The rows of the code that change, and where each belongs. With an alphabet they are the
  // middles.
  std::optional<TailTable> rows = {};
  std::vector<std::size_t> places = {};

  std::size_t bytes() const {
    return (middles ? middles->bytes() : 0) + (rows ? rows->bytes() : 0);
  }
  void charge_to(OnceMap::ByteCount* total) {
    if (middles) middles->charge_to(total);
  }
};

// Makes the tiles of a learnt run beside some fixed part.
class RunPlayer final : private Reframing {
 public:
  explicit RunPlayer(const Coding& coding);

  // The run, which is not short, must last until the next call. `first` is its first object.
  void begin(const LearntRun& run, ObjectView first, const RunFrame& frame);
  Tile tile(std::size_t first_lane, std::size_t most);
  // For a lane of the whole run; valid until the next call.
  const Object& object_at(std::size_t lane);

 private:
  ObjectView object(std::size_t lane) override { return object_at(first_lane_ + lane); }
  TileReader& framed(const Tile& part) override;

  const Coding& coding_;
  const LearntRun* run_ = nullptr;
  const TailTable* middles_ = nullptr;
  RunFrame frame_;
  std::size_t first_lane_ = 0;

  TailTable table_;
  Object code_;
  Object filled_;  // what each row of the table is filled with, or -1
  Column letters_;
  Object object_;

  Coding frame_coding_;
  TileReader framed_{frame_coding_};
};

}  // namespace rankwise::detail
