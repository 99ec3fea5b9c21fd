#include "kernels/model/family.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"

namespace rankwise::detail::set_partitions {
namespace {

Objection objection(Size size, ObjectView partition) {
  Symbol blocks = 0;
  for (std::size_t i = 0; i < partition.size(); ++i) {
    if (partition[i] > blocks + 1) {
      return fmt::format("element {} is in block {}, but block {} must appear first", i + 1,
                         partition[i], blocks + 1);
    }
    blocks = std::max(blocks, partition[i]);
  }
  if (size.blocks && blocks != *size.blocks) {
    return fmt::format("its number of blocks is {}, but must be {}", blocks, *size.blocks);
  }
  return std::nullopt;
}

// An arc joins each element to the next in its block.
Figure arcs(ObjectView partition) {
  ArcsFigure figure{static_cast<Symbol>(partition.size()), {}};
  Object last_in_block(partition.size() + 1);
  for (Symbol element = 1; element <= figure.points; ++element) {
    const Symbol previous = std::exchange(last_in_block[partition[element - 1]], element);
    if (previous > 0) figure.arcs.emplace_back(previous, element);
  }
  return figure;
}

void write_block_sizes(ObjectView growth, Integers& sizes) {
  sizes.assign(growth.empty() ? 0 : std::ranges::max(growth), 0);
  for (const Symbol block : growth) ++sizes[block - 1];
  std::ranges::sort(sizes, std::greater());
}

Family make(const Arguments& arguments) {
  const Size size{static_cast<Symbol>(arguments.integer("n")), arguments.optional_integer("k")};
  const Coding coding{.length = static_cast<std::size_t>(size.n),
                      .largest = std::max(size.most_blocks(), 1)};
  Family family{.count = computed_once<BigInt>(std::bind_front(count, size)),
                .objection = std::bind_front(objection, size),
                .length = {size.n, size.n},
                .numbers = {1, coding.largest},
                .coding = coding,
                .orders = {lex_order(size, coding)},
                .forms = forms(),
                .statistics = statistics(size),
                .sample = size.blocks ? Sampler() : sampler(size.n),
                .figure = arcs,
                .arrays = {{.name = "block_sizes",
                            .definition = "The sizes of the blocks, descending.",
                            .length = {std::min(size.n, 1), size.n},
                            .numbers = {1, std::max(size.n, 1)},
                            .of_object = write_block_sizes}}};
  if (size.blocks) {
    add_recurrence_order(family, size.n, *size.blocks);
  } else {
    add_gray_order(family, size.n);
  }
  return with_prefixes(size, std::move(family));
}

}  // namespace

FamilyType set_partitions_family() {
  constexpr Bounds kSizes{0, 100'000'000};
  return {.name = "set-partitions",
          .definition = "Partitions of the set {1, ..., N} into blocks (OEIS A000110).",
          .parameters = {{.name = "n", .definition = "the number of elements", .bounds = kSizes},
                         {.name = "k",
                          .definition = "the number of blocks; any, if left out",
                          .bounds = kSizes,
                          .flag = "blocks"}},
          .make = make,
          .trials = {
              .example = "4",
              .small = {"0", "1", "2", "3", "4", "5", "6", "7", "9", "0 --blocks 0", "0 --blocks 1",
                        "3 --blocks 0", "3 --blocks 5", "5 --blocks 1", "5 --blocks 5",
                        "7 --blocks 3", "9 --blocks 4", "14 --blocks 2", "70 --blocks 69"},
              .large = {"15", "30", "127", "128", "255", "256", "26 --blocks 10", "255 --blocks 2",
                        "256 --blocks 2", "300 --blocks 290"},
              .benchmark = "14"}};
}

}  // namespace rankwise::detail::set_partitions
