import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Scanner;
import java.util.function.UnaryOperator;
import org.bouncycastle.crypto.fpe.FPEFF1Engine;
import org.bouncycastle.crypto.params.FPEParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.ffperm.Cipher;
import org.ffperm.FF1;
import org.ffperm.Key;
import org.ffperm.Secret;

/**
 * JavaCalls CARDS: for each work that a line of its input names, prints the nanoseconds for one
 * value. CARDS is a file with a card on each line. bench/jvm.py runs this in turn with C.
 */
final class JavaCalls {
  private static final long N = 10_000_000_000_000_000L;
  private static volatile Object result; // so that no work is optimised away

  public static void main(String[] arguments) throws IOException {
    List<String> cards = Files.readAllLines(Path.of(arguments[0]));
    long[] numbers = new Random(1).longs(cards.size(), 0, N).toArray();
    Secret secret = Secret.of(new byte[32]);
    Key key = Key.builder(secret, N).build();
    Cipher cipher = Cipher.builder(secret, "card").build();
    FF1 ff1 = FF1.builder(new byte[16]).build();
    FPEFF1Engine peer = new FPEFF1Engine();
    peer.init(true, new FPEParameters(new KeyParameter(new byte[16]), 10, new byte[0]));
    if (!ff1.encrypt(cards.get(0)).equals(BouncyCastle.encrypt(peer, cards.get(0)))) {
      throw new AssertionError("Bouncy Castle gives another token");
    }

    Map<String, Runnable> works =
        Map.of(
            "ff1", () -> oneByOne(cards, ff1::encrypt),
            "peer", () -> oneByOne(cards, card -> BouncyCastle.encrypt(peer, card)),
            "card", () -> oneByOne(cards, cipher::encrypt),
            "longs", () -> result = key.encrypt(numbers),
            "cards", () -> asColumn(secret, cards));
    Scanner input = new Scanner(System.in);
    while (input.hasNext()) {
      Runnable work = works.get(input.next());
      long start = System.nanoTime();
      work.run();
      System.out.println((double) (System.nanoTime() - start) / cards.size());
    }
  }

  /** Uses a new cipher, since the last run's would have these cards cached. */
  private static void asColumn(Secret secret, List<String> cards) {
    try (Cipher cipher = Cipher.builder(secret, "card").build()) {
      result = cipher.encrypt(cards);
    }
  }

  private static void oneByOne(List<String> values, UnaryOperator<String> call) {
    int sum = 0;
    for (String value : values) {
      sum += call.apply(value).charAt(0);
    }
    result = sum;
  }
}
