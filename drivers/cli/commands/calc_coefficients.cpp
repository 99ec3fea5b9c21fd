// `calc polynomial` and `calc series`. What they print can be typed again.

#include <algorithm>
#include <rankwise/algebra.hpp>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using calc::Coefficients;

constexpr std::size_t kUsualTerms = 10;

mpq_class typed_rational(std::string_view typed) {
  std::vector<Numeral> parts;
  for (const std::string_view part : split(typed, '/')) parts.push_back({0, trim(part)});
  const auto is_plain = [](const Numeral& part) {
    return is_numeral(part.text) && part.text.find_first_of(" ,") == std::string_view::npos;
  };
  if (parts.empty() || parts.size() > 2 || !std::ranges::all_of(parts, is_plain)) {
    refuse("{} is not a number such as -2, 1/3 or 0.25; a list is typed as 1,2,1/3", quote(typed));
  }
  const std::vector<mpq_class> values = values_of(parts, ',', Text{quote(typed), {}});
  if (values.size() == 1) return values[0];
  if (values[1] == 0) refuse("{} divides by zero", quote(typed));
  return values[0] / values[1];
}

Coefficients typed_rationals(std::string_view typed) {
  Coefficients list;
  for (const std::string_view item : split(typed, ',')) list.push_back(typed_rational(item));
  return list;
}

void print_coefficients(const Coefficients& list) {
  for (std::size_t i = 0; i < list.size(); ++i) print("{}{}", i == 0 ? "" : ",", list[i].get_str());
  write_out(list.empty() ? "0\n" : "\n");
}

struct CalcOperation {
  std::string name;
  std::string operands;
};

const std::vector<CalcOperation> kPolynomialOperations = {
    {"value", "P X,..."},       {"shift", "P C"},  {"newton", "P NODES"},
    {"from-newton", "P NODES"}, {"stirling", "P"}, {"from-stirling", "P"}};
const std::vector<CalcOperation> kSeriesOperations = {
    {"power", "F EXPONENT"}, {"exp", "F"}, {"compose", "F G"}, {"revert", "F"}};

std::string synopsis_of(const std::vector<CalcOperation>& operations) {
  std::vector<std::string> each;
  for (const auto& [name, operands] : operations) each.push_back(name + " " + operands);
  return join(each, " | ");
}

// Its name, once the operands have been counted.
std::string chosen_operation(const Request& request, const std::vector<CalcOperation>& operations) {
  if (request.words.empty()) refuse("an operation is missing: {}", synopsis_of(operations));
  const auto& [name, operands] = find_named(operations, request.words.front(), "operation");
  if (request.words.size() != 1 + split(operands, ' ').size()) {
    refuse("type '{} {}', with coefficients lowest first and without spaces, as 1,2,1/3", name,
           operands);
  }
  return name;
}

ExitStatus do_polynomial(const Request& request) {
  const std::string operation = chosen_operation(request, kPolynomialOperations);
  const Coefficients p = typed_rationals(request.words[1]);
  const std::string& last = request.words.back();
  if (operation == "value") {
    for (const mpq_class& x : typed_rationals(last)) {
      print("{}\n", calc::polynomial_value(p, x).get_str());
    }
  } else if (operation == "shift") {
    print_coefficients(calc::taylor_shift(p, typed_rational(last)));
  } else if (operation == "newton") {
    print_coefficients(calc::to_newton_form(p, typed_rationals(last)));
  } else if (operation == "from-newton") {
    print_coefficients(calc::from_newton_form(p, typed_rationals(last)));
  } else if (operation == "stirling") {
    print_coefficients(calc::to_stirling_form(p));
  } else {
    print_coefficients(calc::from_stirling_form(p));
  }
  return ExitStatus::finished;
}

ExitStatus do_series(const Request& request) {
  const std::string operation = chosen_operation(request, kSeriesOperations);
  const Coefficients f = typed_rationals(request.words[1]);
  const std::string& last = request.words.back();
  const std::size_t terms = request.number("terms", kUsualTerms);
  if (operation == "power") {
    print_coefficients(calc::series_power(f, typed_rational(last), terms));
  } else if (operation == "exp") {
    print_coefficients(calc::series_exp(f, terms));
  } else if (operation == "compose") {
    print_coefficients(calc::series_compose(f, typed_rationals(last), terms));
  } else {
    print_coefficients(calc::series_revert(f, terms));
  }
  return ExitStatus::finished;
}

}  // namespace

Command calc_polynomial_command() {
  return {.name = "calc polynomial",
          .operands = "(" + synopsis_of(kPolynomialOperations) + ")",
          .summary = "Evaluate or shift a polynomial, or change its basis.",
          .option_names = "",
          .examples = {"value -1,0,1 2,1/2", "shift 0,0,1 -1", "newton 1,2,1/3 1,2",
                       "stirling 0,0,0,0,1"},
          .run = do_polynomial};
}

Command calc_series_command() {
  return {.name = "calc series",
          .operands = "(" + synopsis_of(kSeriesOperations) + ")",
          .summary = "Raise, exponentiate, compose or revert power series.",
          .option_names = "",
          .examples = {"power 1,-4 -1/2", "exp 0,1,1/2 --terms 6", "compose 1,1,1 0,1,1",
                       "revert 0,1,-1"},
          .run = do_series,
          .own_options = {{"terms", "N", "how many coefficients (10)"}}};
}

}  // namespace rankwise::detail
