// Each sample in tests/fixtures/*_files.txt stands under a line `=== NAME OPTION => READING ~
// REMARK`. The option and the remark may be absent, and a reading `! TEXT` is a refusal that says
// the text.

#include <algorithm>

#include "drivers/input/grammars/grammar_file.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/matrix_file.hpp"
#include "drivers/input/poset_file.hpp"
#include "drivers/input/weights.hpp"
#include "kernels/base/words.hpp"
#include "tests/drivers/input/saving.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

struct FileSample {
  std::string name;
  std::string option = {};
  std::string reading = {};
  std::string remark = {};
  std::string text = {};
};

struct SampleReading {
  Words parts;
  std::string summary;
};

std::vector<FileSample> file_samples(const std::string& kind) {
  std::vector<FileSample> samples;
  for (const std::string& line :
       lines_of(read_file(RANKWISE_SOURCE_DIR "/tests/fixtures/" + kind + "_files.txt"))) {
    if (!line.starts_with("=== ")) {
      samples.back().text += line + '\n';
      continue;
    }
    const std::size_t arrow = line.find(" => ");
    const std::size_t tilde = std::min(line.find(" ~ "), line.size());
    const Words head = words(line.substr(0, arrow));
    samples.push_back({.name = head.at(1),
                       .option = head.size() > 2 ? head[2] : "",
                       .reading = line.substr(arrow + 4, tilde - arrow - 4),
                       .remark = line.substr(std::min(tilde + 3, line.size()))});
  }
  return samples;
}

// Each must read the same however it was saved.
void expect_samples(const std::string& kind, std::string_view between,
                    const std::function<SampleReading(const FileSample&, const Text&)>& read) {
  const std::vector<FileSample> samples = file_samples(kind);
  ASSERT_FALSE(samples.empty());
  for (const FileSample& sample : samples) {
    const std::string windows = with_line_ends(sample.text, "\r\n");
    for (const std::string& bytes : {sample.text, "\xEF\xBB\xBF" + windows, in_utf16(windows),
                                     with_line_ends(sample.text, "\r"), gzipped(sample.text)}) {
      std::string got;
      std::string summary;
      try {
        const SampleReading reading = read(sample, Text::from_bytes("f", bytes));
        got = join(reading.parts, between);
        summary = reading.summary;
      } catch (const Error& error) {
        got = error.what();
        if (sample.reading.starts_with("! ") && got.find(sample.reading.substr(2)) != got.npos)
          continue;
      }
      if (got == sample.reading && summary.find(sample.remark) != summary.npos) continue;
      ADD_FAILURE() << sample.text << "wanted: " << sample.reading << " ~ " << sample.remark
                    << "\n   got: " << got << " ~ " << summary;
      break;
    }
  }
}

SampleReading sample_graphs(const FileSample& sample, const Text& text, GraphUse use) {
  const GraphFile file(text, sample.name, {.format = sample.option, .use = use});
  SampleReading all;
  for (std::size_t i = 0; i < file.size(); ++i) {
    const GraphReading reading = file.take(i);
    all.parts.push_back(with_line_ends(reading.graph.text(), " "));
    all.summary = reading.summary;
  }
  return all;
}

TEST(FileSamples, Graphs) {
  expect_samples("graph", " + ", [](auto& sample, auto& text) {
    return sample_graphs(sample, text, GraphUse::graph);
  });
}

TEST(FileSamples, Trees) {
  expect_samples("tree", " + ", [](auto& sample, auto& text) {
    return sample_graphs(sample, text, GraphUse::tree);
  });
}

// The relations, and then the elements that are in none.
TEST(FileSamples, Posets) {
  expect_samples("poset", " ", [](const FileSample& sample, const Text& text) {
    const PosetFile file(text, sample.name, sample.option);
    SampleReading reading{{}, file.summary};
    Words alone = file.poset.names;
    for (const auto& [lower, upper] : file.poset.relations) {
      reading.parts.push_back(file.poset.names[lower] + '<' + file.poset.names[upper]);
      alone[lower] = alone[upper] = "";
    }
    std::erase(alone, "");
    reading.parts.insert(reading.parts.end(), alone.begin(), alone.end());
    return reading;
  });
}

TEST(FileSamples, Grammars) {
  expect_samples("grammar", " / ", [](const FileSample& sample, const Text& text) {
    const GrammarFile file(text, sample.option == "ebnf");
    return SampleReading{lines_of(file.plain), file.summary};
  });
}

TEST(FileSamples, MatricesAndWeights) {
  expect_samples("number", " / ", [](const FileSample& sample, const Text& text) {
    if (sample.option == "weights") {
      const WeightList list(text);
      return SampleReading{{list.weights}, list.summary};
    }
    const MatrixFile file(text, 10);
    SampleReading reading{{}, file.summary};
    for (const auto& row : file.rows) {
      Words entries;
      for (const mpq_class& entry : row) entries.push_back(entry.get_str());
      reading.parts.push_back(join(entries, " "));
    }
    return reading;
  });
}

}  // namespace
}  // namespace rankwise::detail
