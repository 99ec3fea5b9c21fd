#include <rankwise/families.hpp>
#include <rankwise/family.hpp>

#include "drivers/input/inputs.hpp"
#include "drivers/library/stretch.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/model/sampling.hpp"

namespace rankwise {
namespace detail {
namespace {

// The kernels trust their input.
ObjectView member_of(const Family& family, ObjectView candidate) {
  if (const Objection why = family.check(candidate)) {
    refuse("this is not an object of {}: {}", family.title(), *why);
  }
  return candidate;
}

const Order& ranked_order(const Stretch& stretch) {
  if (!stretch.order->ranked()) {
    refuse("{} has no ranks in the order '{}'; iterate or reduce over all of it",
           stretch.family->name, stretch.order->name);
  }
  return *stretch.order;
}

}  // namespace

TypedArgument::TypedArgument(std::int64_t integer) : text(std::to_string(integer)) {}

TypedArgument::TypedArgument(const std::vector<std::int64_t>& list) {
  for (const std::int64_t item : list) text += fmt::format("{}{}", text.empty() ? "" : ",", item);
  if (list.empty()) text = "''";
}

TypedArgument::TypedArgument(std::string_view word) {
  text = "'";
  for (const char letter : word) text.append(letter == '\'' ? 2 : 1, letter);
  text += '\'';
}

TypedArgument::TypedArgument(std::string_view flag, std::optional<std::int64_t> integer)
    : text(integer ? fmt::format("{} {}", flag, *integer) : "") {}

TypedArgument::TypedArgument(std::string_view flag, const std::vector<std::int64_t>& list)
    : text(list.empty() ? "" : fmt::format("{} {}", flag, TypedArgument(list).text)) {}

rankwise::Family named_family(std::string_view name, std::initializer_list<TypedArgument> typed) {
  std::string arguments;
  for (const TypedArgument& argument : typed) arguments += argument.text + ' ';
  return family(name, arguments);
}

}  // namespace detail

Family family(std::string_view name, std::string_view arguments) {
  return detail::with_public_errors([&] {
    const detail::FamilyType& type =
        detail::find_named(detail::built_in_families(), name, "family");
    const auto made = std::make_shared<const detail::Family>(
        type.at(detail::Arguments::parse(type.parameters, arguments, detail::read_input)));
    return Family({made, &made->order()});
  });
}

Family::Family(detail::Stretch stretch) : Window(std::move(stretch)) {}

Family Family::in_order(std::string_view order) const {
  return detail::with_public_errors(
      [&] { return Family({stretch_->family, &stretch_->family->order(order)}); });
}

mpz_class Family::count() const { return detail::with_public_errors(stretch_->family->count); }

bool Family::contains(ObjectView candidate) const {
  return detail::with_public_errors([&] { return !stretch_->family->check(candidate); });
}

mpz_class Family::rank(ObjectView object) const {
  return detail::with_public_errors([&] {
    return detail::ranked_order(*stretch_).rank(detail::member_of(*stretch_->family, object));
  });
}

Object Family::unrank(const mpz_class& rank) const {
  return detail::with_public_errors([&] {
    const detail::Order& order = detail::ranked_order(*stretch_);
    if (rank < 0 || rank >= count()) {
      detail::refuse("{} has no rank {}; ranks start at 0 and stay below its count",
                     stretch_->family->title(), detail::quote(rank.get_str()));
    }
    return order.unrank(rank);
  });
}

Window Family::window(const mpz_class& from, const mpz_class& to) const {
  return detail::with_public_errors([&] {
    const detail::Order& order = detail::ranked_order(*stretch_);
    if (from < 0 || from > to || to > count()) {
      detail::refuse("{} has no window from {} to {}; it needs 0 <= from <= to <= count",
                     stretch_->family->title(), detail::quote(from.get_str()),
                     detail::quote(to.get_str()));
    }
    return Window({stretch_->family, &order, {.from = from, .to = to}});
  });
}

std::string Family::text(ObjectView object, std::string_view form) const {
  const detail::Family& whole = *stretch_->family;
  return detail::with_public_errors(
      [&] { return whole.form(form).text(detail::member_of(whole, object)); });
}

Object Family::parse(std::string_view text, std::string_view form) const {
  const detail::Family& whole = *stretch_->family;
  return detail::with_public_errors([&] { return whole.read(text, whole.form(form)); });
}

std::function<std::int64_t(ObjectView)> Family::statistic(std::string_view name) const {
  const auto program = std::make_shared<detail::Program>(*stretch_->family);
  const auto id = detail::with_public_errors([&] { return program->add(name); });
  return [whole = stretch_->family, program, id](ObjectView object) {
    return detail::with_public_errors(
        [&] { return program->evaluate(id, detail::member_of(*whole, object)); });
  };
}

Object Family::sample(std::uint64_t seed, std::uint64_t index) const {
  return detail::with_public_errors([&] {
    const detail::Order samples = detail::sample_order(*stretch_->family, seed);
    const auto cursor = samples.steps.cursor(index);
    const ObjectView object = cursor->next().value();
    return Object(object.begin(), object.end());
  });
}

}  // namespace rankwise
