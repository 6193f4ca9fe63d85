import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ffperm.Cipher;
import org.ffperm.FF1;
import org.ffperm.FfpermException;
import org.ffperm.Key;
import org.ffperm.Secret;

/**
 * Prints by how many bytes the process grows over 10^7 calls, over 10^5 handles, and over 10^4
 * handles that stay open. Java's heap must be of fixed size, and touched at the start.
 */
final class Memory {
  private static final String CARD = "4111111111111111";
  private static final List<String> CARDS = List.of(CARD, CARD);
  private static final byte[] LONG_TWEAK = new byte[300]; // too long for the native stack buffer

  public static void main(String[] arguments) throws IOException {
    try (Secret secret = Secret.generate();
        Key key = Key.builder(secret, 1L << 50).build();
        Cipher cards = Cipher.builder(secret, "card").build();
        FF1 ff1 = FF1.builder(new byte[16]).build()) {
      printGrowth(100_000, () -> makeHundredCalls(key, cards, ff1));
      printGrowth(25_000, Memory::makeFourHandles);
      List<Cipher> open = new ArrayList<>();
      printGrowth(10_000, () -> open.add(Cipher.builder(secret, "card").build()));
    }
  }

  private static void makeHundredCalls(Key key, Cipher cards, FF1 ff1) {
    for (int i = 0; i < 31; i++) {
      key.encrypt(i);
      cards.encrypt(CARD);
      ff1.encrypt(CARD);
    }
    key.encrypt(new long[2]);
    key.encrypt(BigInteger.ONE);
    cards.encrypt(CARDS);
    cards.encrypt(CARD, 1, LONG_TWEAK);
    ff1.encrypt(CARDS);
    ff1.encrypt(CARD, LONG_TWEAK);
    try {
      cards.encrypt(List.of(CARD, "x"));
    } catch (FfpermException expected) {
      return;
    }
    throw new AssertionError("a bad card passed");
  }

  private static void makeFourHandles() {
    try (Secret secret = Secret.generate();
        Key key = Key.builder(secret, 1L << 50).build();
        Cipher cards = Cipher.builder(secret, "card").build();
        FF1 ff1 = FF1.builder(new byte[16]).build()) {
      key.encrypt(1);
      cards.encrypt(CARD);
      ff1.encrypt(CARD);
    }
  }

  private static void printGrowth(int rounds, Runnable round) throws IOException {
    for (int i = 0; i < rounds / 10; i++) { // so that the compiler has done its work
      round.run();
    }
    long before = residentBytes();
    for (int i = 0; i < rounds; i++) {
      round.run();
    }
    System.out.println(residentBytes() - before);
  }

  private static long residentBytes() throws IOException {
    String status = Files.readString(Path.of("/proc/self/status"));
    return 1024 * Long.parseLong(status.split("RssAnon:")[1].trim().split(" ")[0]);
  }
}
