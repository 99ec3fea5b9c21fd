// Each form reads back what it writes, and meets other text with a refusal or a member.

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kObjectsPerWindow = 6;
constexpr std::size_t kDamagedTexts = 40;

// Inserts, deletes, moves or cuts off something.
std::string damaged(std::string text, const std::function<std::size_t(std::size_t)>& below) {
  static const std::vector<std::string> kJunk = {"0",
                                                 "1",
                                                 "7",
                                                 " 0 ",
                                                 " 1 ",
                                                 "-1",
                                                 " 2147483647 ",
                                                 "99999999999999999999",
                                                 "(",
                                                 ")",
                                                 "[",
                                                 "]",
                                                 "{",
                                                 "}",
                                                 ",",
                                                 ";",
                                                 ":",
                                                 "/",
                                                 "|",
                                                 "~",
                                                 "?",
                                                 "x",
                                                 "\xff",
                                                 std::string(1, '\0')};
  const std::size_t at = below(text.size() + 1);
  const std::string piece = text.substr(at, 1 + below(3));
  switch (below(5)) {
    case 0: return text.insert(at, kJunk[below(kJunk.size())]);
    case 1: return text.replace(at, 1, kJunk[below(kJunk.size())]);
    case 2: return text.erase(at, piece.size());
    case 3: text.erase(at, piece.size()); return text.insert(below(text.size() + 1), piece);
    default: return text.substr(0, at);
  }
}

void check_member_or_refusal(const Family& family, const Form& form, const std::string& text) {
  SCOPED_TRACE(quote(text) + " as " + form.name);
  Object object;
  try {
    object = family.read(text, form);
  } catch (const Error& error) {
    ASSERT_EQ(error.status(), ExitStatus::bad_usage);
    return;
  }
  ASSERT_EQ(family.read(form.text(object), form), object);
}

TEST_P(Conformance, FormsReadWhatTheyWrite) {
  each_family(Trials::all, [this](const Family& family) {
    for (const Window& window : windows(family, family.order())) {
      const std::size_t step = 1 + window.objects.size() / kObjectsPerWindow;
      for (std::size_t i = 0; i < window.objects.size(); i += step) {
        for (const Form& form : family.forms) {
          const std::string text = form.text(window.objects[i]);
          SCOPED_TRACE(quote(text) + " as " + form.name);
          ASSERT_EQ(text.find_first_of("\t\n"), std::string::npos) << "it must fit a table's cell";
          std::string appended = "before ";
          form.write(window.objects[i], appended);
          ASSERT_EQ(appended, "before " + text);
          if (form.read) {
            ASSERT_EQ(family.read(text, form), window.objects[i]);
          }
        }
      }
    }
  });
}

TEST_P(Conformance, FormsRefuseGarbage) {
  const auto random = [this](std::size_t limit) { return below(limit); };
  each_family(Trials::small, [&](const Family& family) {
    const Objects members = listing(family, family.order());
    for (const Form& form : family.forms) {
      for (std::size_t trial = 0; trial < kDamagedTexts && !HasFatalFailure(); ++trial) {
        std::string text = members.empty() ? "" : form.text(members[below(members.size())]);
        for (std::size_t blow = 0; blow <= trial % 3; ++blow) text = damaged(text, random);
        check_member_or_refusal(family, form, text);
      }
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
