package org.ffperm;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.ffperm.Fixtures.FINGERPRINT;
import static org.ffperm.Fixtures.HEX;
import static org.ffperm.Fixtures.VECTORS;
import static org.ffperm.Fixtures.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.util.encoders.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretTest {
  private static final Path STORED = VECTORS.resolve("stored-v1.secret");
  private static final Path DERIVED = VECTORS.resolve("passphrase-v1.secret");

  @TempDir Path folder;

  @Test
  void everySpellingGivesTheSameSecret() throws IOException {
    String text = Files.readString(STORED);
    for (Secret secret :
        List.of(
            Secret.load(STORED),
            Secret.load(Files.writeString(folder.resolve("windows"), text, UTF_16)),
            Secret.parse(text),
            Secret.parse(HEX),
            Secret.parse(Base64.getEncoder().encodeToString(Hex.decode(HEX))),
            Secret.of(Hex.decode(HEX)))) {
      assertEquals(FINGERPRINT, secret.fingerprint());
    }
    assertNotEquals(Secret.generate().fingerprint(), Secret.generate().fingerprint());
  }

  @Test
  void passphraseFileNeedsItsPassphrase() throws IOException {
    char[] passphrase = "correct horse bättery".toCharArray();
    assertEquals("83384dcb488f4a77", Secret.load(DERIVED, passphrase).fingerprint());
    assertEquals(
        "83384dcb488f4a77", Secret.parse(Files.readString(DERIVED), passphrase).fingerprint());
    assertFails(FfpermException.class, "passphrase", () -> Secret.load(DERIVED));
    assertFails(FfpermException.class, "passphrase", () -> Secret.load(DERIVED, new char[] {'x'}));
    assertFails(FfpermException.class, "passphrase", () -> Secret.load(STORED, passphrase));
    char[] broken = {0xd800};
    assertFails(FfpermException.class, "surrogate", () -> Secret.load(DERIVED, broken));
  }

  @Test
  void badFilesAreRefusedByName() throws IOException {
    for (String text : List.of("", HEX.substring(1), HEX + " ".repeat(100_000) + "x")) {
      Path file = Files.writeString(folder.resolve("bad.secret"), text);
      Exception refusal = assertFails(FfpermException.class, "bad.secret", () -> Secret.load(file));
      assertFalse(refusal.getMessage().contains("0a0b0c"));
    }
    assertThrows(NoSuchFileException.class, () -> Secret.load(folder.resolve("none")));
    assertFails(FfpermException.class, "32 bytes", () -> Secret.of(new byte[31]));
  }

  @Test
  void secretGivenAsPathIsNotRepeated() {
    Exception refusal = assertThrows(FfpermException.class, () -> Secret.load(Path.of(HEX)));
    assertFalse(refusal.getMessage().contains("0a0b0c"));
    assertNull(refusal.getCause());
  }

  @Test
  void nothingPrintsOrSerialisesSecrets() throws IOException {
    Secret secret = Secret.parse(HEX);
    for (Object holder :
        List.of(
            secret,
            Key.builder(secret, 10).build(),
            Cipher.builder(secret, "card").build(),
            FF1.builder(Hex.decode(HEX)).build())) {
      assertFalse(holder.toString().contains("0a0b0c0d0e"));
      ObjectOutputStream stream = new ObjectOutputStream(OutputStream.nullOutputStream());
      assertThrows(NotSerializableException.class, () -> stream.writeObject(holder));
    }
  }
}
