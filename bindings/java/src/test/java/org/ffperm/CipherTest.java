package org.ffperm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.ffperm.Fixtures.SECRET;
import static org.ffperm.Fixtures.assertFails;
import static org.ffperm.Fixtures.assertRefused;
import static org.ffperm.Fixtures.cipher;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CipherTest {
  private static final String CARD = "4111 1111 1111 1111";
  private static final String DATES = "date:1900-01-01..2099-12-31";
  private static final String TIMES = "timestamp:1900-01-01..2099-12-31";
  private static final String ID = "f81d4fae-7dec-41d0-a765-00a0c91e6bf6";

  @Test
  void typedValuesGetTheTokensOfTheirTexts() {
    assertLikeText("int:-100..100", Byte::valueOf, "-100", "7");
    assertLikeText("int:-30000..30000", Short::valueOf, "-30000", "7");
    assertLikeText("int:-10^9..10^9", Integer::valueOf, "-1000000000", "7");
    assertLikeText("int:-10^18..10^18", Long::valueOf, "-1000000000000000000", "7");
    assertLikeText("int:-10^40..10^40", BigInteger::new, "-" + "9".repeat(40), "7");
    assertLikeText("card:keep_first=1", Long::valueOf, "4111111111111111");
    assertLikeText("number:scale=2", BigDecimal::new, "-114.50", "9".repeat(40) + ".00");
    assertLikeText("number:scale=8", BigDecimal::new, "0.00000001");
    assertLikeText("number:scale=2", Double::valueOf, "-114.50", "1234567890123.25");
    assertLikeText("number:scale=2", Float::valueOf, "-114.50");
    assertLikeText(DATES, LocalDate::parse, "1900-01-01", "1969-12-31", "2024-02-29");
    assertLikeText(TIMES, Instant::parse, "1969-12-31T23:59:59.250Z", "2024-03-05T14:30:00Z");
    assertLikeText(TIMES, Instant::parse, "1950-01-01T00:00:00.000000001Z");
    assertLikeText(TIMES, LocalDateTime::parse, "1969-12-31T23:59:59.5", "2024-03-05T14:30:01");
    assertLikeText("timestamp:1000-01-01..9999-01-31", Instant::parse, "9999-01-01T00:00:00Z");
    assertLikeText("uuid", UUID::fromString, ID);
  }

  @Test
  void primitivesAreLongs() {
    Cipher ids = cipher("int:1..10^12");
    assertEquals(ids.encrypt("42"), Long.toString(ids.encrypt(42)));
    assertEquals(ids.encrypt("42", 5), Long.toString(ids.encrypt(42, 5)));
    assertEquals(42, ids.decrypt(ids.encrypt(42)));
    assertEquals(42, ids.decrypt(ids.encrypt(42, 5), 5));
  }

  @Test
  void typesThatCannotHoldTheTokensAreRefused() {
    assertRefused(-1, -1, () -> cipher("int:1..10^12").encrypt(Integer.valueOf(42)));
    assertRefused(-1, -1, () -> cipher("int:1..10^20").encrypt(42));
    assertRefused(-1, -1, () -> cipher("card").encrypt(LocalDate.EPOCH));
    assertRefused(-1, -1, () -> cipher(DATES).encrypt(LocalDate.MAX));
    assertRefused(-1, -1, () -> cipher(TIMES).encrypt(Instant.MAX));
    assertRefused(-1, -1, () -> cipher("number").encrypt(new BigDecimal("1e999999999")));
    assertRefused(1, -1, () -> cipher("int:1..10^12").encrypt(List.<Object>of(1L, 2, 3)));
    assertFails(FfpermException.class, "Boolean", () -> cipher("text").encrypt(true));
  }

  @Test
  void listsMayMixTypesAndNulls() {
    Cipher ids = cipher("int:1..10^9");
    List<Object> values = Arrays.asList(null, 1, 2, "3", null, 4L, BigInteger.TEN, null);
    List<Object> tokens = ids.encrypt(values);
    assertEquals(values.stream().map(ids::encrypt).collect(toList()), tokens);
    assertEquals(values, ids.decrypt(tokens));
    assertEquals(List.of(), ids.encrypt(List.of()));
    assertNull(ids.encrypt((String) null));
  }

  @Test
  void longListsKeepTheirOrderAndIndexes() {
    Cipher digits = cipher("digits");
    List<String> values =
        IntStream.range(0, 70_000).mapToObj(i -> i % 9 == 0 ? null : "9000" + i).collect(toList());
    values.addAll(new ArrayList<>(values));
    List<String> tokens = digits.encrypt(values, 3);
    for (int i = 0; i < values.size(); i += 101) {
      assertEquals(digits.encrypt(values.get(i), 3), tokens.get(i));
    }
    assertEquals(values, digits.decrypt(tokens, 3));
    values.set(139_000, "12x");
    assertRefused(139_000, 2, () -> digits.encrypt(values));
  }

  @Test
  void resultsMayBeFarLongerThanValues() {
    Cipher huge = cipher("int:0..10^300");
    assertEquals(huge.encrypt(List.of("1")).get(0), huge.encrypt("1"));
  }

  @Test
  void rowTweaksActLikeTheCiphersOwn() {
    Cipher cards = cipher("card");
    List<Object> tweaks = List.of("é😀", "é😀".getBytes(UTF_8), 42, 42L, UUID.fromString(ID));
    List<String> expected =
        List.of("é😀", "é😀", "42", "42", ID).stream()
            .map(tweak -> Cipher.builder(SECRET, "card").tweak(tweak).build().encrypt(CARD, 2))
            .collect(toList());
    List<String> values = Collections.nCopies(tweaks.size(), CARD);
    assertEquals(expected, cards.encrypt(values, 2, tweaks));
    assertEquals(values, cards.decrypt(expected, 2, tweaks));
    for (int i = 0; i < tweaks.size(); i++) {
      assertEquals(expected.get(i), cards.encrypt(CARD, 2, tweaks.get(i)));
      assertEquals(CARD, cards.decrypt(expected.get(i), 2, tweaks.get(i)));
    }
    assertRefused(-1, -1, () -> cards.encrypt(values, 1, List.of("one")));
    assertRefused(1, -1, () -> cards.encrypt(List.of(CARD, CARD), 1, Arrays.asList("a", null)));
    assertRefused(-1, -1, () -> cards.encrypt(CARD, 1, null));
    Cipher tweaked = Cipher.builder(SECRET, "card").tweak("own").build();
    assertRefused(-1, -1, () -> tweaked.encrypt(CARD, 1, "another"));
  }

  @Test
  void unpairedSurrogatesAreRefusedEverywhere() {
    Cipher text = cipher("text");
    for (char half : new char[] {0xd83d, 0xde00}) {
      for (String bad : List.of("😀a" + half, "😀a" + half + "b", "😀a" + half + half)) {
        assertRefused(-1, 2, () -> text.encrypt(bad));
        assertRefused(1, 2, () -> text.encrypt(List.of("Mia", bad)));
        assertRefused(-1, 2, () -> text.encrypt("Mia", 1, bad));
        assertRefused(-1, 2, () -> Cipher.builder(SECRET, "text").tweak(bad));
        assertRefused(-1, 2, () -> Cipher.builder(SECRET, "text").missing(List.of(bad)).build());
        assertRefused(-1, 2, () -> cipher(bad));
      }
    }
  }

  @Test
  void refusalsNameTheFirstBadRowAndNoValue() {
    Cipher cards = cipher("card");
    List<String> values = List.of(CARD, "4111 11x1 1111 1111", String.valueOf((char) 0xd800));
    FfpermException refusal = assertRefused(1, 7, () -> cards.encrypt(values));
    assertEquals(refusal.reason() + ", at index 1, at position 7", refusal.getMessage());
    assertFalse(refusal.getMessage().contains("4111"));
    assertRefused(-1, 7, () -> cards.encrypt(values.get(1), BigInteger.TEN));
    assertRefused(-1, 5, () -> cipher("card:nonsense"));
  }

  @Test
  void optionsReachTheLibrary() {
    Cipher.Builder builder = Cipher.builder(SECRET, "digits").missing(List.of("N/A", ""));
    Cipher digits = builder.minDomain(1000).lookupTables(false).build();
    assertEquals(List.of("N/A", ""), digits.encrypt(List.of("N/A", "")));
    assertEquals("", digits.encrypt(""));
    assertEquals(cipher("digits").encrypt("123456"), digits.encrypt("123456"));
    assertNotEquals("123456", digits.encrypt("123456"));
    assertRefused(-1, -1, () -> digits.encrypt("12"));
    assertRefused(-1, -1, () -> builder.minDomain(-1));
  }

  private static <T> void assertLikeText(String spec, Function<String, T> parse, String... texts) {
    Cipher cipher = cipher(spec);
    List<T> values = Arrays.stream(texts).map(parse).collect(toList());
    List<T> tokens = cipher.encrypt(List.of(texts)).stream().map(parse).collect(toList());
    assertEquals(tokens, cipher.encrypt(values), spec);
    assertEquals(values, cipher.decrypt(tokens), spec);
    for (int i = 0; i < texts.length; i++) {
      assertEquals(tokens.get(i), cipher.encrypt(values.get(i)), spec);
      assertEquals(values.get(i), cipher.decrypt(tokens.get(i)), spec);
    }
  }
}
