#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/families/subspaces/patched_tiles.hpp"
#include "kernels/families/subspaces/subspaces.hpp"
#include "kernels/model/number_rows.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::subspaces {
namespace {

// The entries from `start` to before `end`, each with what follows it: a space, a break between
// rows, or the newline.
void write_entries(Space space, ObjectView matrix, std::size_t start, std::size_t end,
                   std::string& text) {
  append_written(text, (end - start) * (Decimals::kLongest + 2), [=](char* out) {
    for (std::size_t at = start, row_end = round_up(start + 1, space.n); at < end;
         at = row_end, row_end += space.n) {
      out = kDecimals.write(matrix.subspan(at, std::min(end, row_end) - at), out);
      if (row_end > end) break;
      if (row_end < matrix.size()) {
        out = std::copy_n("/ ", 2, out);
      } else {
        out[-1] = '\n';
      }
    }
    return out;
  });
}

void write_matrix(Space space, ObjectView matrix, std::string& text) {
  if (matrix.empty()) return;
  write_entries(space, matrix, 0, matrix.size(), text);
  text.pop_back();
}

// A tail decides one stretch of each of the first rows, and the head the rest. So a line is pieces
// of text that are made once for each tile, in turn with pieces made once for each table.
class MatrixLines {
 public:
  explicit MatrixLines(Space space) : space_(space) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    const Tile& tile = reader.tile();
    if (tile.decoder == nullptr || space_.entries() == 0) return false;
    find_stretches(patched_places(tile));
    const PackedList<char>& varying = tile.tails->derived([&] { return tail_pieces(tile); });
    cut_around_stretches(reader.object(0));

    const std::size_t stretches = stretches_.size();
    const std::size_t longest = fixed_.starts()[fixed_.size()] + stretches * varying.longest();
    lines.append(lanes.size(), longest,
                 [=, first = tile.first, fixed_text = fixed_.items(), fixed_at = fixed_.starts(),
                  text = varying.items(), starts = varying.starts()](std::size_t i, char* out) {
                   const auto copy = [&out](const char* from, const std::size_t* at) {
                     out = copy_in_blocks(from + at[0], at[1] - at[0], out);
                   };
                   const std::size_t* const at = starts + (first + lanes[i]) * stretches;
                   for (std::size_t piece = 0; piece < stretches; ++piece) {
                     copy(fixed_text, fixed_at + piece);
                     copy(text, at + piece);
                   }
                   copy(fixed_text, fixed_at + stretches);
                   return out;
                 });
    return true;
  }

 private:
  // For each lane of a table, the text of each stretch.
  struct TailPieces : PackedList<char> {};
  struct Stretch {
    Symbol start;
    Symbol end;
  };

  void find_stretches(ObjectView places) {
    stretches_.clear();
    for (const Symbol place : places) {
      if (stretches_.empty() || stretches_.back().start / space_.n != place / space_.n) {
        stretches_.push_back({place, place});
      }
      stretches_.back().end = place + 1;
    }
  }

  TailPieces tail_pieces(const Tile& tile) {
    TailPieces pieces;
    for (std::size_t lane = 0; lane < tile.tails->size(); ++lane) {
      const ObjectView matrix = tile.decoder->object(lane);
      for (const auto [start, end] : stretches_) add_piece(matrix, start, end, pieces);
    }
    return pieces;
  }

  void cut_around_stretches(ObjectView matrix) {
    fixed_.clear();
    std::size_t done = 0;
    for (const auto [start, end] : stretches_)
      add_piece(matrix, std::exchange(done, end), start, fixed_);
    add_piece(matrix, done, matrix.size(), fixed_);
  }

  void add_piece(ObjectView matrix, std::size_t start, std::size_t end, PackedList<char>& pieces) {
    text_.clear();
    write_entries(space_, matrix, start, end, text_);
    pieces.push_back(text_);
  }

  Space space_;
  std::vector<Stretch> stretches_;
  PackedList<char> fixed_;
  std::string text_;
};

Object read_basis(Space space, std::string_view text) {
  const std::vector<Object> rows = read_number_rows(text);
  if (std::ssize(rows) != space.k) {
    refuse("its number of rows is {}, but must be {}, with / between them", rows.size(), space.k);
  }
  Object matrix;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (std::ssize(rows[i]) != space.n) {
      refuse("the length of row {} is {}, but must be {}", i + 1, rows[i].size(), space.n);
    }
    if (const Symbol largest = std::ranges::max(rows[i]); largest >= space.q) {
      refuse("it holds {}, but the field's elements are 0 to {}", largest, space.q - 1);
    }
    matrix.insert(matrix.end(), rows[i].begin(), rows[i].end());
  }
  reduce_basis(space, matrix);
  return matrix;
}

}  // namespace

Form rows_form(Space space) {
  return {.name = "rows",
          .definition =
              "The basis in reduced row echelon form, with / between rows. Any other basis "
              "is reduced as it is read.",
          .write = std::bind_front(write_matrix, space),
          .read = std::bind_front(read_basis, space),
          .make_line_writer = [space] { return MatrixLines(space); }};
}

}  // namespace rankwise::detail::subspaces
