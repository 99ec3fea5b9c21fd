#include "engine/plugin/branch_tables.hpp"

#include <algorithm>
#include <utility>

#include "engine/plugin/tree_folder.hpp"

namespace rankwise::detail {
namespace {

using plugin::detail::kBlocksAhead;
using plugin::detail::kBlockTrees;

// Without a table of this many branches, a tree costs about as much as an entry does.
constexpr std::size_t kSmallTable = 2048;
// With one, an entry of a larger table costs as much as it saves on this many trees.
constexpr std::size_t kTreesPerEntry = 64;
constexpr std::size_t kLargestChunk = std::size_t{1} << 20;

// Adds to `taken` what it takes.
bool take_bytes(BranchTables::BytesLeft& left, std::size_t bytes, std::size_t& taken) {
  std::size_t before = left.load();
  do {
    if (before < bytes) return false;
  } while (!left.compare_exchange_weak(before, before - bytes));
  taken += bytes;
  return true;
}

// Packs entries whose sizes are known only once they are written.
struct EntryPacker {
  std::vector<LaneMemory>& chunks;
  BranchTables::BytesLeft& bytes_left;
  std::size_t& bytes_taken;
  std::size_t used = 0;  // of the last chunk

  // Null if the budget is spent.
  void* room(std::size_t bytes, std::size_t alignment) {
    used = round_up(used, alignment);
    if (chunks.empty() || used + bytes > chunks.back().bytes()) {
      const std::size_t chunk = std::max(2 * bytes, std::min(bytes_taken / 4, kLargestChunk));
      if (!take_bytes(bytes_left, chunk, bytes_taken)) return nullptr;
      chunks.emplace_back(chunk);
      used = 0;
    }
    return chunks.back().as<std::byte>() + used;
  }
};

}  // namespace

BranchTables::BranchTables(const plugin::detail::TreeFoldEntry& fold,
                           std::vector<plugin::detail::Parameter> parameters,
                           std::shared_ptr<const Branches> branches,
                           std::shared_ptr<BytesLeft> bytes_left)
    : fold_(fold),
      parameters_(std::move(parameters)),
      branches_(std::move(branches)),
      bytes_left_(std::move(bytes_left)),
      can_grow_(fold.saved_bytes != 0 && fold.saved_alignment <= kWidestVector) {}

bool BranchTables::fall_short(std::size_t trees) {
  if (!can_grow_) return false;
  short_trees_ += trees;
  return is_due();
}

bool BranchTables::is_due() const {
  const Symbol nodes = most_nodes() + 1;
  if (!can_grow_ || nodes > Branches::kMostNodes) return false;
  const std::size_t entries = branches_->count(nodes);
  return short_trees_ >= (entries <= kSmallTable ? entries : entries * kTreesPerEntry);
}

void BranchTables::grow(const StopFlag& halt) {
  const std::unique_lock lock(growing_, std::try_to_lock);
  if (!lock.owns_lock() || !is_due()) return;
  const Symbol nodes = most_nodes() + 1;
  Table table;
  std::size_t bytes = 0;
  if (fill(table, nodes, halt, bytes)) {
    tables_[nodes] = std::move(table);
    most_nodes_.store(nodes, std::memory_order_release);
  } else {
    *bytes_left_ += bytes;
    can_grow_ = halt.load();
  }
}

bool BranchTables::fill(Table& table, Symbol nodes, const StopFlag& halt,
                        std::size_t& bytes) const {
  const std::size_t count = branches_->count(nodes);
  const std::size_t padded = round_up(count, kBlockTrees);
  const std::size_t blocks = fold_.lanes_bytes != 0 ? padded / kBlockTrees : 0;
  if (!take_bytes(*bytes_left_, (padded + blocks) * sizeof(void*), bytes)) return false;
  table.saved.reserve(padded);
  table.blocks.reserve(blocks + kBlocksAhead);

  EntryPacker packer{.chunks = table.memory, .bytes_left = *bytes_left_, .bytes_taken = bytes};
  TreeFolder folder(fold_, {parameters_.data(), static_cast<int>(parameters_.size())});
  plugin::detail::Fault fault;
  branches_->each(nodes, [&](ObjectView levels) {
    const void* const state = folder.whole(levels, {}, fault);
    if (halt || fault.kind != plugin::detail::Fault::Kind::none) return false;
    void* const room = packer.room(fold_.saved_bytes, fold_.saved_alignment);
    const std::size_t written = room != nullptr ? fold_.save(state, room) : 0;
    if (written == 0) return false;
    packer.used += written;
    table.saved.push_back(room);
    return true;
  });
  if (table.saved.size() < count) return false;
  table.saved.resize(padded, table.saved.back());

  LaneMemory scratch(fold_.lanes_bytes);
  for (std::size_t block = 0; block < blocks; ++block) {
    void* const room = packer.room(fold_.lanes_bytes, plugin::detail::kBlockAlignment);
    if (room == nullptr) return false;
    const std::size_t written =
        fold_.make_block(&table.saved[block * kBlockTrees], scratch.as<void>(), room);
    packer.used += written;
    table.blocks.push_back(written != 0 ? room : nullptr);
  }
  table.blocks.resize(blocks + kBlocksAhead);
  return true;
}

}  // namespace rankwise::detail
