#include "support/parallel.hpp"

#include <atomic>
#include <thread>
#include <vector>

namespace ff {

void run_pieces_in_parallel(size_t pieces, unsigned threads,
                            const std::function<void(size_t)>& work) {
  const size_t workers = std::min<size_t>(threads, pieces / 2);
  std::vector<size_t> failed(workers, pieces);  // where each worker gave up, if it did
  std::vector<std::thread> helpers;
  helpers.reserve(workers);
  work(0);

  std::atomic<size_t> next = 1;
  const auto take_pieces = [&](size_t worker) {
    for (size_t piece = next++; piece < pieces; piece = next++) {
      try {
        work(piece);
      } catch (...) {
        failed[worker] = piece;
        return;
      }
    }
  };
  for (size_t worker = 1; worker < workers; ++worker) {
    try {
      helpers.emplace_back(take_pieces, worker);
    } catch (const std::exception&) {
      break;  // go on with the threads that started
    }
  }
  take_pieces(0);
  for (std::thread& helper : helpers) helper.join();

  std::ranges::sort(failed);
  for (const size_t piece : failed) {
    if (piece < pieces) work(piece);
  }
  for (size_t piece = next; piece < pieces; ++piece) work(piece);
}

}  // namespace ff
