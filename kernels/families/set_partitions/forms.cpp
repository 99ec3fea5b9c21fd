#include <charconv>

#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/model/number_rows.hpp"

namespace rankwise::detail::set_partitions {
namespace {

void write_joined(ObjectView partition, char within, std::string_view between, std::string& text) {
  // Each block is a list through `next`, which starts at next[n + block]; 0 ends it.
  const auto n = static_cast<Symbol>(partition.size());
  Object next(2 * partition.size() + 2);
  for (Symbol element = n; element > 0; --element) {
    next[element] = std::exchange(next[n + partition[element - 1]], element);
  }
  append_written(text, partition.size() * (Decimals::kLongest + between.size()), [&](char* out) {
    for (Symbol block = 1; next[n + block] != 0; ++block) {
      if (block > 1) out = std::ranges::copy(between, out).out;
      for (Symbol element = next[n + block]; element != 0; element = next[element]) {
        out = std::to_chars(out, out + Decimals::kLongest, element).ptr;
        if (next[element] != 0) *out++ = within;
      }
    }
    return out;
  });
}

void write_blocks(ObjectView partition, std::string& text) {
  write_joined(partition, ' ', " / ", text);
}

void write_sets(ObjectView partition, std::string& text) {
  text += partition.empty() ? "{" : "{{";
  write_joined(partition, ',', "},{", text);
  text += partition.empty() ? "}" : "}}";
}

// Blocks and elements may come in any order.
Object read_blocks(std::string_view text) {
  std::vector<Object> blocks = read_number_rows(text);
  std::size_t elements = 0;
  for (Object& block : blocks) {
    std::ranges::sort(block);
    elements += block.size();
  }
  std::ranges::sort(blocks);

  Object partition(elements);
  for (Symbol number = 1; number <= std::ssize(blocks); ++number) {
    for (const Symbol element : blocks[number - 1]) {
      if (element < 1 || element > std::ssize(partition)) {
        refuse("it holds {}, but its {} elements must be numbered from 1", element, elements);
      }
      if (std::exchange(partition[element - 1], number) != 0) refuse("it holds {} twice", element);
    }
  }
  return partition;
}

}  // namespace

std::vector<Form> forms() {
  return {
      spelled_form("growth", "Each element's block; blocks are numbered as they first appear."),
      {.name = "blocks",
       .definition = "The elements of each block, with / between blocks.",
       .write = write_blocks,
       .read = read_blocks},
      {.name = "findstat",
       .definition = "FindStat's notation: a set of sets.",
       .write = write_sets,
       .read = read_blocks},
  };
}

}  // namespace rankwise::detail::set_partitions
