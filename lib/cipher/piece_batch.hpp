// One thread's share of a column whose values are cut into pieces. The pieces of many rows, or the
// many pieces of one, go through the Permuter as the rows of any other format do.
#pragma once

#include "cipher/permuter.hpp"

namespace ff {

class Cipher::PieceBatch {
 public:
  // Requires that the cipher's format is piecewise.
  PieceBatch(const Cipher& cipher, const Job& job);

  // As Batch::append.
  size_t append(size_t first, size_t count, size_t rows_left, OwnedStrings& out);

  // As Cipher::iterate on one row.
  static size_t run_one(const Cipher& cipher, Direction direction, std::string_view text,
                        const Step& m, std::optional<Bytes> tweak, std::span<char> out);

 private:
  using Piece = PiecewiseFormat::Piece;

  // A row whose text is in the output, and whose pieces wait for their new ranks.
  struct Waiting {
    size_t row;
    size_t start;  // in the output
    std::vector<Piece> pieces;
  };

  [[nodiscard]] std::string_view tweak_of(size_t row) const;
  void add(size_t row, OwnedStrings& out);
  void permute();
  void write(const Waiting& waiting, std::span<Rank> ranks, OwnedStrings& out);
  void flush(OwnedStrings& out);

  const Cipher& cipher_;
  const PiecewiseFormat& format_;
  const Job& job_;
  RowSteps piece_steps_;
  Permuter permuter_;
  std::vector<Waiting> waiting_;
  // Of each piece that waits:
  std::vector<size_t> rows_;
  std::vector<const Layout*> layouts_;
  std::vector<Rank> ranks_;
};

}  // namespace ff
