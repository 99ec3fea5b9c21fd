#include "kernels/model/family.hpp"

#include "kernels/base/assertion.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/cursor_tiles.hpp"

namespace rankwise::detail {
namespace {

std::string describe(Bounds bounds) {
  return bounds.least == bounds.most ? std::to_string(bounds.least)
                                     : fmt::format("from {} to {}", bounds.least, bounds.most);
}

Figure numbers_in_cells(ObjectView object) {
  CellsFigure figure{.rows = {{}}};
  for (const Symbol number : object) figure.rows[0].push_back({true, std::to_string(number)});
  return figure;
}

}  // namespace

std::string Family::title() const {
  const std::string whole(trim(name + " " + arguments.as_typed()));
  return within.empty() ? whole : fmt::format("{} --within {}", whole, quote(within));
}

const Order& Family::order(std::string_view order_name) const {
  return order_name.empty() ? orders.front() : find_named(orders, order_name, "order");
}

const Form& Family::form(std::string_view form_name) const {
  return form_name.empty() ? forms.front() : find_named(forms, form_name, "form");
}

Objection Family::check(ObjectView candidate) const {
  if (!length.contains(std::ssize(candidate))) {
    return fmt::format("its length is {}, but must be {}", candidate.size(), describe(length));
  }
  for (const Symbol number : candidate) {
    if (!numbers.contains(number)) {
      return fmt::format("it holds {}, but its numbers must be {}", number, describe(numbers));
    }
  }
  return objection(candidate);
}

Object Family::read(std::string_view text, const Form& in) const {
  if (!in.read) {
    std::vector<std::string> readable;
    for (const Form& other : forms) {
      if (other.read) readable.push_back("--as " + other.name);
    }
    refuse("the form '{}' does not identify an object; use {} (for convert, --in)", in.name,
           join(readable, " or "));
  }
  try {
    Object object = in.read(text);
    if (const Objection why = check(object)) refuse("{}", *why);
    return object;
  } catch (const Error& error) {
    refuse("{} is not an object of {} in the form '{}': {}", quote(text), title(), in.name,
           error.what());
  }
}

std::unique_ptr<TileStream> Family::open(const Order& in) const {
  return in.tiles ? in.tiles() : tiles_from_cursor(in.steps, length.most);
}

Family FamilyType::at(const Arguments& arguments) const {
  Family family = make(arguments);
  RANKWISE_ASSERT(family.count && !family.orders.empty() && !family.forms.empty());
  family.name = name;
  family.built_in = built_in;
  family.arguments = arguments;
  if (!family.figure) family.figure = numbers_in_cells;
  return family;
}

Family FamilyType::at(std::string_view typed_arguments) const {
  return at(Arguments::parse(parameters, typed_arguments));
}

void require_size(std::int64_t size, std::int64_t limit, std::string_view work) {
  if (size > limit) refuse("{} is limited to size {}, and {} is above that", work, limit, size);
}

}  // namespace rankwise::detail
