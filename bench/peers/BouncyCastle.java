// Bouncy Castle's FF1. bench/peers.py describes the arguments and the output.
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Scanner;
import org.bouncycastle.crypto.fpe.FPEFF1Engine;
import org.bouncycastle.crypto.params.FPEParameters;
import org.bouncycastle.crypto.params.KeyParameter;

public class BouncyCastle {
  static String encrypt(FPEFF1Engine engine, String text) {
    byte[] digits = text.getBytes(US_ASCII);
    for (int i = 0; i < digits.length; i++) digits[i] -= '0';
    byte[] token = new byte[digits.length];
    engine.processBlock(digits, 0, digits.length, token, 0);
    for (int i = 0; i < token.length; i++) token[i] += '0';
    return new String(token, US_ASCII);
  }

  public static void main(String[] arguments) {
    FPEFF1Engine engine = new FPEFF1Engine();
    KeyParameter key = new KeyParameter(arguments[0].getBytes(US_ASCII));
    engine.init(true, new FPEParameters(key, 10, new byte[0]));
    String text = arguments[1];
    int calls = Integer.parseInt(arguments[2]);
    for (Scanner input = new Scanner(System.in); input.hasNextLine(); input.nextLine()) {
      long start = System.nanoTime();
      for (int i = 0; i < calls; i++) text = encrypt(engine, text);
      System.out.println(text + " " + (double) (System.nanoTime() - start) / calls);
    }
  }
}
