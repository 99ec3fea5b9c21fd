#include "engine/verify/inspector.hpp"

#include <fmt/format.h>

#include "engine/verify/evidence.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

// Plain statistics are slow, so a long stretch has only its first tiles compared.
constexpr std::uint64_t kMostTwinned = 4096;

bool same(std::optional<ObjectView> a, std::optional<ObjectView> b) {
  return a && b ? std::ranges::equal(*a, *b) : !a && !b;
}

}  // namespace

std::string numbers_text(std::optional<ObjectView> object) {
  constexpr std::size_t kMostShown = 1000;
  if (!object) return "the end";
  return fmt::format("[{}{}]", fmt::join(object->first(std::min(object->size(), kMostShown)), " "),
                     object->size() > kMostShown ? " ..." : "");
}

Inspector::Inspector(const Family& family, const Order& order)
    : family_(family),
      order_(order),
      program_(family),
      twins_(add_twins(program_)),
      evaluator_(program_) {}

std::vector<Inspector::Twins> Inspector::add_twins(Program& program) {
  std::vector<Twins> twins;
  for (const Statistic& statistic : program.family().statistics) {
    if (statistic.of_tile && statistic.of_object && statistic.unavailable.empty()) {
      twins.push_back({&statistic, program.add(statistic.name)});
    }
  }
  return twins;
}

void Inspector::inspect(TileStream& stream, const Stretch& stretch, Passed& passed,
                        const std::atomic<bool>& halt) {
  position_ = stretch.position;
  const bool thorough = stretch.rank_every > 0;
  const std::unique_ptr<Cursor> cursor = order_.steps.cursor(position_);
  stream.seek(position_);
  for (std::uint64_t offset = 0; offset < stretch.objects;) {
    const Tile tile = stream.next(std::min<std::uint64_t>(stretch.objects - offset, kTileLanes));
    if (tile.size == 0) {
      const std::optional<ObjectView> object = cursor->next();
      if (order_.ranked()) check_rank(object, offset);
      check_tile_object(std::nullopt, object, offset);
      return;
    }
    evaluator_.open(tile);
    evaluator_.reader().unpack(first_lanes(tile.size), objects_);
    const std::uint64_t start = offset;
    for (std::size_t lane = 0; lane < tile.size; ++lane, ++offset) {
      if (halt.load(std::memory_order_relaxed)) return;
      const std::optional<ObjectView> object = cursor->next();
      if (thorough && object) {
        if (const Objection why = family_.check(*object)) {
          throw Fault{evidence::kDefinition,
                      fmt::format("{} the successor gives {}, which is no object of the family: {}",
                                  place(offset), numbers_text(object), *why)};
        }
        ++passed[evidence::kDefinition];
      }
      if (thorough && order_.ranked() &&
          (offset % stretch.rank_every == 0 || offset + 1 == stretch.objects)) {
        check_rank(object, offset);
        ++passed[evidence::kRanks];
      }
      check_tile_object(objects_[lane], object, offset);
    }
    if (thorough && order_.tiles) passed[evidence::kTiles] += tile.size;
    if (thorough && start < kMostTwinned && !twins_.empty() &&
        evaluator_.reader().suits_vectors()) {
      check_statistics(start);
      passed[evidence::kStatistics] += tile.size;
    }
  }
  if (order_.ranked() && position_ + stretch.objects == family_.count()) {
    check_end(stream, *cursor, stretch.objects);
  }
}

std::string Inspector::place(std::uint64_t offset) const {
  return order_.ranked() ? "at rank " + BigInt(position_ + offset).get_str()
                         : fmt::format("at object {} of shard {}", offset, position_.get_str());
}

void Inspector::check_rank(std::optional<ObjectView> object, std::uint64_t offset) const {
  const BigInt rank = position_ + offset;
  const Object unranked = order_.unrank(rank);
  if (!same(object, unranked)) {
    throw Fault{evidence::kRanks,
                fmt::format("{} the successor gives {}, but unrank gives {}", place(offset),
                            numbers_text(object), numbers_text(unranked))};
  }
  if (const BigInt found = order_.rank(unranked); found != rank) {
    throw Fault{evidence::kRanks,
                fmt::format("{} unrank gives {}, but rank gives {} for that", place(offset),
                            numbers_text(object), found.get_str())};
  }
}

void Inspector::check_tile_object(std::optional<ObjectView> in_tile,
                                  std::optional<ObjectView> object, std::uint64_t offset) const {
  if (same(in_tile, object)) return;
  throw Fault{evidence::kTiles,
              fmt::format("{} the tiles give {}, but the successor gives {}", place(offset),
                          numbers_text(in_tile), numbers_text(object))};
}

void Inspector::check_statistics(std::uint64_t offset) {
  for (const auto& [statistic, id] : twins_) {
    const Column& column = evaluator_.column(id, Selection::everything(objects_.size()));
    for (std::size_t lane = 0; lane < objects_.size(); ++lane) {
      const std::int64_t plain = statistic->of_object(objects_[lane]);
      if (column.get(lane) == plain) continue;
      throw Fault{evidence::kStatistics,
                  fmt::format("{} the vector {} is {}, but the plain one is {}, for {}",
                              place(offset + lane), statistic->name, column.get(lane), plain,
                              numbers_text(objects_[lane]))};
    }
  }
}

void Inspector::check_end(TileStream& stream, Cursor& cursor, std::uint64_t offset) const {
  if (const std::optional<ObjectView> extra = cursor.next()) {
    throw Fault{evidence::kRanks, fmt::format("{} the successor gives {}, but the order must end",
                                              place(offset), numbers_text(extra))};
  }
  if (const Tile tile = stream.next(1); tile.size > 0) {
    TileReader reader(family_.coding);
    reader.open(tile);
    check_tile_object(reader.object(0), std::nullopt, offset);
  }
}

}  // namespace rankwise::detail
