#include "engine/expression/maps.hpp"

#include <memory>
#include <optional>

#include "engine/expression/graph.hpp"
#include "engine/expression/object_batches.hpp"
#include "engine/expression/scratch.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::expression {
namespace {

bool is_the_object(const Image& image) { return image.name == "x"; }

// Makes a tile of the images, so that the statistic's own kernel or batches read them.
class ImageTiles {
 public:
  ImageTiles(const Family& family, const Statistic& statistic, Image image)
      : image_(std::move(image)),
        batches_("the map " + quote(image_.name), family),
        program_(family),
        id_(program_.add(statistic)),
        evaluator_(program_) {}

  void fill(TileReader& reader, const Selection& wanted, Column& column) {
    const LaneList lanes = batches_.lanes_of(wanted);
    images_.clear();
    try {
      batches_.each(reader, lanes, [&](Lane, ObjectView object) {
        image_.apply(object, numbers_);
        images_.push_back(numbers_);
      });
    } catch (const TileCut&) {  // NOLINT(bugprone-empty-catch)
      // The images so far still get their values.
    }
    const std::size_t done = evaluate(lanes, column);
    if (done < lanes.size()) throw TileCut{lanes[done]};
  }

 private:
  // Returns how many of the lanes have values.
  std::size_t evaluate(LaneList lanes, Column& column) {
    std::size_t size = images_.size();
    evaluator_.open({.size = size, .objects = &images_});
    for (;;) {
      try {
        const Column& values = evaluator_.column(id_, Selection::everything(size));
        for (std::size_t i = 0; i < size; ++i) column.set(lanes[i], values.get(i));
        return size;
      } catch (const TileCut& cut) {
        evaluator_.shorten(size = cut.lane);
      } catch (const LaneFailure& failure) {
        throw LaneFailure{lanes[failure.lane],
                          fmt::format("{} for {}", failure.cause, image_.name)};
      }
    }
  }

  Image image_;
  ObjectBatches batches_;
  Program program_;
  Program::Id id_;
  Evaluator evaluator_;
  ObjectList images_;
  Object numbers_;
};

// The function of an object's image, in place of that of the object.
template <class Value, class... Rest>
std::function<Value(ObjectView, Rest...)> after(
    const Image& image, const std::function<Value(ObjectView, Rest...)>& function) {
  if (!function) return {};
  return [apply = image.apply, function](ObjectView object, Rest... rest) {
    const Scratch<Object> numbers;
    apply(object, *numbers);
    return function(*numbers, rest...);
  };
}

}  // namespace

Map checked_map(const Family& family, std::string_view name) {
  if (family.maps.empty())
    refuse("{} has no maps; a plugin can add {} with RANKWISE_MAP", family.name, quote(name));
  Map map = find_named(family.maps, name, "map");
  if (map.is_closed && family.within.empty()) return map;
  map.apply = [&family, name = map.name, apply = map.apply](ObjectView object, Object& image) {
    apply(object, image);
    if (const Objection why = family.check(image)) {
      std::string text;
      Spelling{}.write(image, text);
      fail("the map {} leaves the family: its image is {}, and {}", quote(name), quote(text), *why);
    }
  };
  return map;
}

Image the_object() {
  return {.name = "x", .definition = {}, .apply = [](ObjectView object, Object& image) {
            image.assign(object.begin(), object.end());
          }};
}

Image image_under(const Map& map, const Image& of) {
  return {.name = fmt::format("{}({})", map.name, of.name),
          .definition = {},
          .apply = is_the_object(of) ? map.apply : after(of, map.apply)};
}

Statistic statistic_of_image(const Family& family, const Statistic& statistic, const Image& image) {
  if (is_the_object(image)) return statistic;
  return {.name = fmt::format("{}({})", statistic.name, image.name),
          .definition = {},
          .bounds = statistic.bounds,
          .of_object = after(image, statistic.of_object),
          .make_batch_function = [&family, statistic, image]() -> BatchFunction {
            return std::bind_front(&ImageTiles::fill,
                                   std::make_shared<ImageTiles>(family, statistic, image));
          },
          .is_real = statistic.is_real,
          .exactly = after(image, statistic.exactly)};
}

ArrayStatistic array_of_image(const ArrayStatistic& array, const Image& image) {
  if (is_the_object(image)) return array;
  ArrayStatistic mapped = array;
  mapped.name = fmt::format("{}({})", array.name, image.name);
  mapped.of_object = after(image, array.of_object);
  return mapped;
}

ArrayStatistic numbers_of_image(const Family& family, const Image& image) {
  return {.name = image.name,
          .definition = {},
          .length = family.length,
          .numbers = family.numbers,
          .of_object = [apply = image.apply](ObjectView object, Integers& numbers) {
            const Scratch<Object> symbols;
            apply(object, *symbols);
            numbers.assign(symbols->begin(), symbols->end());
          }};
}

Statistic rank_statistic(const Order& order) {
  return {.name = "rank(x)",
          .definition = {},
          .bounds = {0, INT64_MAX},
          .of_object =
              [rank = order.rank](ObjectView object) {
                const BigInt value = rank(object);
                if (!value.fits_slong_p()) fail("this rank does not fit 64 bits");
                return value.get_si();
              },
          .exactly = order.rank};
}

}  // namespace rankwise::detail::expression
