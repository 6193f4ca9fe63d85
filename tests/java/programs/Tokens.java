import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ffperm.Cipher;
import org.ffperm.Key;
import org.ffperm.Secret;

/**
 * Prints a token for each line of its input, once every way to get it and to undo it has agreed. A
 * line is "key SECRET TWEAK M X N SHAPE" or "cipher SECRET TWEAK M VALUE SPEC". Each field, and
 * each token, is in base64.
 */
final class Tokens {
  public static void main(String[] arguments) throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] fields = line.split(" ", -1);
      byte[] tweak = Base64.getDecoder().decode(fields[2]);
      for (int i = 0; i < fields.length; i++) {
        fields[i] = new String(Base64.getDecoder().decode(fields[i]), UTF_8);
      }
      BigInteger m = new BigInteger(fields[3]);
      try (Secret secret = Secret.parse(fields[1])) {
        String token =
            fields[0].equals("key")
                ? ofKey(secret, tweak, m, new BigInteger(fields[4]), fields[5], fields[6])
                : ofCipher(secret, tweak, m, fields[4], fields[5]);
        System.out.println(Base64.getEncoder().encodeToString(token.getBytes(UTF_8)));
      }
    }
  }

  /** The shape is a name, or LENGTH:COUNT for each run with commas between them. */
  private static String ofKey(
      Secret secret, byte[] tweak, BigInteger m, BigInteger x, String n, String shape) {
    Key.Builder builder = Key.builder(secret, new BigInteger(n)).tweak(tweak);
    if (shape.contains(":")) {
      Map<BigInteger, BigInteger> runs = new HashMap<>();
      for (String run : shape.split(",")) {
        runs.put(new BigInteger(run.split(":")[0]), new BigInteger(run.split(":")[1]));
      }
      builder.shape(runs);
    } else {
      builder.shape(Key.Shape.valueOf(shape.toUpperCase(Locale.ROOT)));
    }
    try (Key key = builder.build()) {
      BigInteger y = key.encrypt(x, m);
      require(key.decrypt(y, m).equals(x));
      if (new BigInteger(n).bitLength() < 64 && m.bitLength() < 64) {
        require(key.encrypt(x.longValue(), m.longValue()) == y.longValue());
        require(key.decrypt(new long[] {y.longValue()}, m.longValue())[0] == x.longValue());
      }
      return y.toString();
    }
  }

  private static String ofCipher(
      Secret secret, byte[] tweak, BigInteger m, String value, String spec) {
    try (Cipher cipher = Cipher.builder(secret, spec).tweak(tweak).build()) {
      String token = cipher.encrypt(value, m);
      String back = cipher.decrypt(token, m);
      require(back.equals(value));
      if (m.bitLength() < 64) {
        require(cipher.encrypt(value, m.longValue()).equals(token));
        require(cipher.decrypt(token, m.longValue()).equals(back));
        require(cipher.encrypt(List.of(value), m.longValue()).equals(List.of(token)));
      }
      return token;
    }
  }

  private static void require(boolean agrees) {
    if (!agrees) {
      throw new AssertionError("two calls disagree");
    }
  }
}
