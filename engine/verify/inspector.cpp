#include "engine/verify/inspector.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/expression/plan.hpp"
#include "engine/verify/evidence.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

// Plain statistics are slow, so a long stretch has only its first tiles compared.
constexpr std::uint64_t kMostTwinned = 4096;

bool same(std::optional<ObjectView> a, std::optional<ObjectView> b) {
  return a && b ? std::ranges::equal(*a, *b) : !a && !b;
}

struct FirstObject final : Sink {
  void add(const Matches& matches) override {
    const ObjectView first = matches.evaluator.reader().object(0);
    object.emplace(first.begin(), first.end());
  }
  std::optional<Object> object;
};

}  // namespace

std::optional<Object> next_object(Scan& scan) {
  FirstObject sink;
  scan.start({scan.position(), scan.position() + 1});
  scan_to_end(scan, false, [&] { return scan.step(sink); });
  return sink.object;
}

void scan_to_end(const Scan& scan, const std::atomic<bool>& halt,
                 const std::function<bool()>& step) {
  try {
    while (!halt.load(std::memory_order_relaxed) && step()) {
    }
  } catch (const EarlyEnd&) {
    return;
  }
  if (const auto& failure = scan.failure()) fail("{}", failure->cause);
}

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
      scan_(program_, order, {}) {}

std::vector<Inspector::Twins> Inspector::add_twins(Program& program) {
  std::vector<Twins> twins;
  for (const Statistic& statistic : program.family().statistics) {
    if (!statistic.of_tile || !statistic.of_object || !statistic.unavailable.empty()) continue;
    const Program::Id id = program.add(statistic);
    // Values too wide for its kernel would have the plain twin compared with itself.
    if (expression::plan_of(program.graph(), program.graph().nodes()[id]).in_vectors) {
      twins.push_back({.statistic = &statistic, .id = id});
    }
  }
  return twins;
}

void Inspector::inspect(const Stretch& stretch, Passed& passed, const std::atomic<bool>& halt) {
  stretch_ = stretch;
  passed_ = &passed;
  halt_ = &halt;
  cursor_ = order_.steps.cursor(stretch.position);
  scan_.restart({stretch.position, stretch.position + (order_.ranked() ? stretch.objects : 1)});
  scan_to_end(scan_, halt, [&] {
    const std::uint64_t left = stretch.objects - scan_.evaluated();
    return left > 0 && scan_.step(*this, std::min<std::uint64_t>(left, kTileLanes));
  });
  if (halt) return;
  if (const std::uint64_t offset = scan_.evaluated(); offset < stretch.objects) {
    const std::optional<ObjectView> object = cursor_->next();
    if (order_.ranked()) check_rank(object, offset);
    check_tile_object(std::nullopt, object, offset);
  } else if (order_.ranked() && scan_.position() == family_.count()) {
    check_end();
  }
}

void Inspector::add(const Matches& matches) {
  const bool thorough = stretch_.rank_every > 0;
  const std::size_t size = matches.lanes.size;
  const std::uint64_t start = scan_.evaluated();
  Passed& passed = *passed_;
  TileReader& reader = matches.evaluator.reader();
  reader.unpack(first_lanes(size), objects_);
  for (std::size_t lane = 0; lane < size; ++lane) {
    if (halt_->load(std::memory_order_relaxed)) return;
    const std::uint64_t offset = start + lane;
    const std::optional<ObjectView> object = cursor_->next();
    if (thorough && object) {
      if (const Objection why = family_.check(*object)) {
        throw Fault{evidence::kDefinition,
                    fmt::format("{} the successor gives {}, which is no object of the family: {}",
                                place(offset), numbers_text(object), *why)};
      }
      ++passed[evidence::kDefinition];
    }
    if (thorough && order_.ranked() &&
        (offset % stretch_.rank_every == 0 || offset + 1 == stretch_.objects)) {
      check_rank(object, offset);
      ++passed[evidence::kRanks];
    }
    check_tile_object(objects_[lane], object, offset);
  }
  if (thorough && order_.tiles) passed[evidence::kTiles] += size;
  if (thorough && start < kMostTwinned && !twins_.empty() && reader.suits_vectors()) {
    check_statistics(matches.evaluator, start);
    passed[evidence::kStatistics] += size;
  }
}

std::string Inspector::place(std::uint64_t offset) const {
  return order_.ranked()
             ? "at rank " + BigInt(stretch_.position + offset).get_str()
             : fmt::format("at object {} of shard {}", offset, stretch_.position.get_str());
}

void Inspector::check_rank(std::optional<ObjectView> object, std::uint64_t offset) const {
  const BigInt rank = stretch_.position + offset;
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

void Inspector::check_statistics(Evaluator& evaluator, std::uint64_t offset) const {
  for (const auto& [statistic, id] : twins_) {
    const Column& column = evaluator.column(id, Selection::everything(objects_.size()));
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

void Inspector::check_end() {
  const std::uint64_t offset = stretch_.objects;
  if (const std::optional<ObjectView> extra = cursor_->next()) {
    throw Fault{evidence::kRanks, fmt::format("{} the successor gives {}, but the order must end",
                                              place(offset), numbers_text(extra))};
  }
  check_tile_object(next_object(scan_), std::nullopt, offset);
}

}  // namespace rankwise::detail
