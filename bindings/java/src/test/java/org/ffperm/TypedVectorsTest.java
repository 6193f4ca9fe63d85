package org.ffperm;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.UUID;
import org.bouncycastle.util.Arrays;
import org.bouncycastle.util.encoders.Hex;
import org.ffperm.internal.NativeCipher;
import org.ffperm.internal.Type;
import org.junit.jupiter.api.Test;

/** The frozen vectors of cells and typed values, as Java's objects. */
class TypedVectorsTest {
  @Test
  void javaObjectsGiveTheVectors() throws IOException {
    JsonNode file =
        new ObjectMapper().readTree(Fixtures.VECTORS.resolve("values-v1.json").toFile());
    Secret secret = Secret.parse(file.get("secret").asText());
    assertFalse(file.get("cases").isEmpty());
    for (JsonNode vector : file.get("cases")) {
      NativeCipher.Options options = new NativeCipher.Options();
      options.cells = true;
      options.missing = new ArrayList<>();
      vector.path("missing").forEach(placeholder -> options.missing.add(placeholder.asText()));
      NativeCipher cipher = new NativeCipher(secret.handle, vector.get("spec").asText(), options);
      Object value = object(vector.get("value"));
      Object token = object(vector.get("token"));
      Object tweak = vector.has("tweak") ? object(vector.get("tweak")) : null;
      Type type = Type.of(value);
      Type tweakType = tweak == null ? null : Type.of(tweak);
      assertSameValue(token, cipher.convert(false, type, value, 1, tweakType, tweak, type));
      assertSameValue(value, cipher.convert(true, type, token, 1, tweakType, tweak, type));
    }
  }

  /** A BigDecimal declares no scale, so its token has the format's. */
  private static void assertSameValue(Object expected, Object actual) {
    assertEquals(
        expected,
        expected instanceof BigDecimal
            ? ((BigDecimal) actual).setScale(((BigDecimal) expected).scale())
            : actual);
  }

  /** The cases of the switch are the FF_TYPE_* of ffperm.h. */
  private static Object object(JsonNode typed) {
    byte[] bytes = Hex.decode(typed.get("bytes").asText());
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    BigInteger number = new BigInteger(Arrays.reverse(bytes));
    int scale = typed.get("type").get(2).asInt();
    switch (typed.get("type").get(0).asInt()) {
      case 0:
        return new String(bytes, UTF_8);
      case 1:
        return bytes;
      case 2:
      case 3:
        return new BigInteger(typed.get("text").asText());
      case 4:
        return new BigDecimal(number, scale);
      case 5:
        return bytes.length == 4 ? (Object) buffer.getFloat() : (Object) buffer.getDouble();
      case 6:
        return LocalDate.ofEpochDay(number.longValueExact());
      case 7:
        return instant(number, scale).atOffset(ZoneOffset.UTC).toLocalDateTime();
      case 8:
        return instant(number, scale);
      default:
        return UUID.fromString(typed.get("text").asText());
    }
  }

  private static Instant instant(BigInteger units, int scale) {
    BigInteger[] parts = units.divideAndRemainder(BigInteger.TEN.pow(scale));
    long nanos = parts[1].multiply(BigInteger.TEN.pow(9 - scale)).longValueExact();
    return Instant.ofEpochSecond(parts[0].longValueExact(), nanos);
  }
}
