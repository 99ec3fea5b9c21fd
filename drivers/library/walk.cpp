#include <rankwise/walk.hpp>

#include "drivers/library/stretch.hpp"
#include "kernels/base/public_error.hpp"

namespace rankwise {

struct Walk::State {
  explicit State(const detail::Stretch& of) : stretch(of) {
    if (!stretch.where.empty()) {
      throw Error("a walk takes every step, so its window cannot have a filter; drop where()");
    }
    stretch.order = &stretch.slice.serial(*stretch.order);
    const detail::Window window = stretch.slice.window(*stretch.family, *stretch.order);
    left = window.part;
    if (left.empty()) return;
    cursor = stretch.order->steps.cursor(left.from);
    // Skipping loses count of the ranks, so a window ends at an object instead.
    if (stretch.order->ranked() && left.to < window.total) beyond = stretch.order->unrank(left.to);
  }

  bool step() {
    if (!cursor) return false;
    has_stepped = object.has_value();
    object = cursor->next();
    if (object && beyond &&
        (std::exchange(skipping, false) ? stretch.order->rank(*object) >= left.to
                                        : std::ranges::equal(*object, *beyond))) {
      object.reset();
    }
    while (!object && !stretch.order->ranked() && ++left.from < left.to) {
      cursor = stretch.order->steps.cursor(left.from);
      object = cursor->next();
    }
    if (!object) cursor.reset();
    return object.has_value();
  }

  ObjectView current() const {
    if (!object) throw Error("the walk stands at no object; call next(), and check its result");
    return *object;
  }

  [[noreturn]] void refuse_order(std::string_view lack) const {
    throw Error(
        fmt::format("the order '{}' of {} {}", stretch.order->name, stretch.family->name, lack));
  }

  detail::Stretch stretch;
  detail::Interval left;
  std::unique_ptr<detail::Cursor> cursor;
  std::optional<ObjectView> object;
  std::optional<Object> beyond;
  bool has_stepped = false;
  bool skipping = false;
};

Walk::Walk(const Window& window)
    : state_(
          detail::with_public_errors([&] { return std::make_unique<State>(*window.stretch_); })) {}
Walk::Walk(Walk&& other) noexcept = default;
Walk& Walk::operator=(Walk&& other) noexcept = default;
Walk::~Walk() = default;

bool Walk::next() {
  return detail::with_public_errors([&] { return state_->step(); });
}

ObjectView Walk::object() const { return state_->current(); }

Change Walk::change() const {
  state_->current();
  const std::optional<detail::Change> change = state_->cursor->change();
  if (!change) state_->refuse_order("does not tell what a step changes; choose a Gray order");
  return state_->has_stepped ? Change{change->removed, change->added, change->swapped} : Change{};
}

void Walk::skip_supersets() {
  state_->current();
  if (!state_->cursor->skip_extensions()) {
    state_->refuse_order("cannot skip supersets; use subsets(n).in_order(\"lex\")");
  }
  state_->skipping = true;
}

}  // namespace rankwise
