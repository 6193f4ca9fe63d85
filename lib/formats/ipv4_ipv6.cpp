// `ipv4` and `ipv6`: an address is its own rank.
#include "ranking/addresses.hpp"
#include "ranking/format.hpp"

namespace ff {
namespace {

template <class Address, Address (*Take)(Scanner&), char* (*Put)(Address, char*)>
class Ip final : public Format {
 public:
  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::ip;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner scanner(value, Cause::format);
    rank.set(Take(scanner));
    scanner.expect_end("text follows the address");
    layout.last.set(~Address{0});
  }

  char* write(std::string_view /*model*/, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    return Put(static_cast<Address>(rank.as<u128>()), out);
  }
};

}  // namespace

std::unique_ptr<Format> make_ipv4(Scanner& /*spec*/) {
  return std::make_unique<Ip<u32, take_ipv4, put_ipv4>>();
}

std::unique_ptr<Format> make_ipv6(Scanner& /*spec*/) {
  return std::make_unique<Ip<u128, take_ipv6, put_ipv6>>();
}

}  // namespace ff
