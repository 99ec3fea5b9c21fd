// Runs the commands and the code that the README and docs show.

#include <algorithm>

#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

namespace fs = std::filesystem;

const fs::path kSource = RANKWISE_SOURCE_DIR;

std::vector<fs::path> pages() {
  std::vector<fs::path> all = {kSource / "README.md"};
  for (const fs::directory_entry& entry : fs::directory_iterator(kSource / "docs")) {
    const fs::path& page = entry.path();
    if (page.extension() == ".md") all.push_back(page);
  }
  return all;
}

std::vector<std::string> cpp_blocks(const fs::path& page) {
  std::vector<std::string> blocks;
  bool inside = false;
  for (const std::string& line : lines_of(read_file(page))) {
    if (line.starts_with("```")) {
      inside = line == "```cpp";
      if (inside) blocks.emplace_back();
    } else if (inside) {
      blocks.back() += line + "\n";
    }
  }
  return blocks;
}

// What follows the program's name, if the line starts with it.
std::optional<std::string> arguments_in(std::string_view line) {
  if (!line.starts_with("rankwise ") && !line.starts_with("scripts/run ")) return std::nullopt;
  return std::string(line.substr(line.find(' ') + 1));
}

class Manual : public ProgramTest {
 protected:
  Manual() { fs::create_directory_symlink(kSource / "examples", path("examples")); }

  Launch shown(const std::string& arguments) const {
    Launch launch = program(arguments);
    launch.environment["RANKWISE_CACHE"] = path("cache");
    return launch;
  }

  // A block that starts with `// NAME.cpp` is that file.
  void save_sources(const fs::path& page) const {
    for (const std::string& block : cpp_blocks(page)) {
      const std::string first = block.substr(0, block.find('\n'));
      if (first.starts_with("// ") && first.ends_with(".cpp"))
        write_file(path(first.substr(3)), block);
    }
  }
};

TEST_F(Manual, ShowsRealOutput) {
  int checked = 0;
  for (const fs::path& page : pages()) {
    save_sources(page);
    const Words lines = lines_of(read_file(page));
    for (std::size_t at = 0; at < lines.size(); ++at) {
      const auto arguments =
          lines[at].starts_with("$ ") ? arguments_in(lines[at].substr(2)) : std::nullopt;
      if (!arguments) continue;
      std::string printed;
      while (!lines.at(at + 1).starts_with("$ ") && lines[at + 1] != "```")
        printed += lines[++at] + "\n";
      EXPECT_EQ(output(shown(*arguments)), printed) << page << ": " << *arguments;
      ++checked;
    }
  }
  EXPECT_GT(checked, 10);
}

// These are shown without a prompt or output, since they take long.
TEST_F(Manual, ItsLongJobsStart) {
  int started = 0;
  for (const fs::path& page : pages()) {
    for (const std::string& line : lines_of(read_file(page))) {
      const auto arguments = arguments_in(trim(line));
      // A synopsis is no command, and a b-file is the reader's to download.
      if (!arguments || arguments->starts_with("COMMAND") || line.find("--expect") != line.npos)
        continue;
      const Ended ended = run(shown(*arguments + " --time-limit 0.1"));
      EXPECT_TRUE(ended.status == 0 || ended.status == 75) << page << ": " << line << ended;
      ++started;
    }
  }
  EXPECT_GT(started, 2);
}

TEST_F(Manual, EachAlgorithmOfTheSourcesRunsAndHasItsFile) {
  int algorithms = 0;
  for (const std::string& line : lines_of(read_file(kSource / "docs/sources.md"))) {
    const std::size_t command = line.find("| `");
    if (command == line.npos) continue;
    const std::size_t file = line.rfind("| `");
    const auto quoted = [&](std::size_t cell) {
      return line.substr(cell + 3, line.find('`', cell + 3) - cell - 3);
    };
    EXPECT_NE(output(shown(quoted(command))), "") << line;
    EXPECT_TRUE(fs::exists(kSource / "kernels" / quoted(file))) << line;
    ++algorithms;
  }
  EXPECT_GT(algorithms, 60);
}

// The package tests build and run that project.
TEST_F(Manual, ItsLibraryCodeComesFromTheConsumer) {
  const auto unindented = [](const std::string& code) {
    std::string text;
    for (const std::string& line : lines_of(code)) (text += trim(line)) += '\n';
    return text;
  };
  const std::string consumer = unindented(read_file(kSource / "examples/consumer/tour.cpp") +
                                          read_file(kSource / "examples/consumer/my_rankwise.cpp"));
  const std::vector<std::string> blocks = cpp_blocks(kSource / "docs/library.md");
  EXPECT_FALSE(blocks.empty());
  for (const std::string& block : blocks) {
    EXPECT_NE(consumer.find(unindented(block)), std::string::npos) << block;
  }
}

TEST_F(Manual, ItsH5pyExampleReadsWhatTheProgramPrints) {
  // Debian's h5py belongs to the system's Python.
  const std::string python = "/usr/bin/python3";
  if (run(Launch{.command = {python, "-c", "import h5py"}}).status != 0) {
    GTEST_SKIP() << "h5py is not installed";
  }
  const std::string page = read_file(kSource / "docs/result-file.md");
  const std::size_t start = page.find('\n', page.find("```python"));
  std::string table = output("stats dyck 9 --by height,peaks --out dyck20.h5");
  std::ranges::replace(table, '\t', ' ');
  EXPECT_EQ(output(Launch{
                .command = {python, "-c", page.substr(start, page.find("```", start) - start)}}),
            table.substr(table.find('\n') + 1));
}

}  // namespace
}  // namespace rankwise::detail
