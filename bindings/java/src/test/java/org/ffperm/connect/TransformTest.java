package org.ffperm.connect;

import static org.apache.kafka.connect.data.Schema.INT32_SCHEMA;
import static org.apache.kafka.connect.data.Schema.STRING_SCHEMA;
import static org.ffperm.Fixtures.FINGERPRINT;
import static org.ffperm.Fixtures.HEX;
import static org.ffperm.Fixtures.assertFails;
import static org.ffperm.Fixtures.cipher;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.data.ConnectSchema;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules, with no worker. tests/java/test_kafka_connect.py runs a real one. */
class TransformTest {
  private static final String PHONE = "+44 7700 900124";
  private static final String DATES = "date:1900-01-01..2099-12-31";
  private static final String TIMES = "timestamp:1900-01-01..2099-12-31";

  @Test
  void pathsReachIntoMapsAndLists() {
    Object value =
        Map.of("user", Map.of("id", 7L, "notes", "x"), "contacts", List.of(Map.of("tel", PHONE)));
    String token = cipher("phone").encrypt(PHONE, 1, "7");
    assertEquals(
        Map.of("user", Map.of("id", 7L), "contacts", List.of(Map.of("tel", token))),
        encrypt(
                null,
                value,
                "format.contacts[].tel=phone;tweak_field.contacts[].tel=user.id;keep=user.id;"
                    + "drop=user.notes")
            .value());
  }

  @Test
  void schemasLoseDroppedFieldsAndTheDefaultsOfConvertedOnes() {
    Schema schema =
        SchemaBuilder.struct()
            .name("person")
            .field("notes", STRING_SCHEMA)
            .field("tel", SchemaBuilder.string().optional().defaultValue(PHONE).build())
            .field("fax", SchemaBuilder.string().defaultValue(PHONE).build())
            .field("tags", SchemaBuilder.map(STRING_SCHEMA, STRING_SCHEMA).build())
            .build();
    Struct value = new Struct(schema).put("notes", "x").put("tags", Map.of("home", PHONE));
    SourceRecord result =
        encrypt(
            schema,
            value,
            "format.tel=phone;format.fax=phone;format.tags[].value=phone;"
                + "keep=tags[].key;drop=notes");
    ConnectSchema.validateValue(result.valueSchema(), result.value());
    Struct struct = (Struct) result.value();
    assertEquals("person", result.valueSchema().name());
    assertNull(result.valueSchema().field("notes"));
    assertNull(struct.get("tel"));
    assertEquals(cipher("phone").encrypt(PHONE), struct.get("fax"));
    assertEquals(Map.of("home", cipher("phone").encrypt(PHONE)), struct.get("tags"));
  }

  @Test
  void logicalTypesGetTheTokensOfTheirTexts() {
    LocalDate day = LocalDate.of(1964, 6, 15);
    assertEquals(
        asDate(cipher(DATES).encrypt(day)),
        encrypt(Date.SCHEMA, asDate(day), "format=" + DATES).value());
    Instant time = Instant.parse("1964-06-15T14:30:00.250Z");
    assertEquals(
        java.util.Date.from(cipher(TIMES).encrypt(time)),
        encrypt(Timestamp.SCHEMA, java.util.Date.from(time), "format=" + TIMES).value());
    assertEquals(
        new BigDecimal(cipher("number:scale=2").encrypt("114.50")),
        encrypt(Decimal.schema(2), new BigDecimal("114.50"), "format=number:scale=2").value());
  }

  @Test
  void cellsFollowTheRulesOfPlans() {
    String token = cipher("text").encrypt("René");
    List<String> cells = List.of(" René\t", "Rene" + (char) 0x301, "", "N/A");
    assertEquals(
        List.of(" " + token + "\t", token, "", "N/A"),
        encrypt(null, cells, "format.[]=text;missing=N/A").value());
  }

  @Test
  void convertedTweaksCountAsTheirPlaintext() {
    String rules = "format.id=int:1..10^9;format.pin=digits;tweak_field.pin=id";
    Object value = Map.of("id", 7L, "pin", "0042");
    SourceRecord tokens = encrypt(null, value, rules);
    String pin = cipher("digits").encrypt("0042", 1, 7);
    assertEquals(Map.of("id", cipher("int:1..10^9").encrypt(7), "pin", pin), tokens.value());
    assertEquals(value, configured(new Decrypt.Value<>(), rules).apply(tokens).value());
    assertFails(DataException.class, "tweak", () -> encrypt(null, Map.of("pin", "0042"), rules));
  }

  @Test
  void decomposedTweaksThatAreConvertedStillDecrypt() {
    String rules = "format.name=text;format.pin=digits;tweak_field.pin=name";
    SourceRecord tokens =
        encrypt(null, Map.of("name", "Rene" + (char) 0x301, "pin", "0042"), rules);
    assertEquals(
        Map.of("name", "René", "pin", "0042"),
        configured(new Decrypt.Value<>(), rules).apply(tokens).value());
  }

  @Test
  void variableDecimalsMayHaveDefaults() {
    SchemaBuilder builder =
        SchemaBuilder.struct()
            .name("io.debezium.data.VariableScaleDecimal")
            .field("scale", INT32_SCHEMA)
            .field("value", Schema.BYTES_SCHEMA);
    Struct seven = new Struct(builder).put("scale", 0).put("value", new byte[] {7});
    Schema schema = SchemaBuilder.struct().field("n", builder.defaultValue(seven)).build();
    Struct result = (Struct) encrypt(schema, new Struct(schema), "format.n=int:0..99").value();
    assertEquals(cipher("int:0..99").encrypt(7), result.getStruct("n").getBytes("value")[0]);
  }

  @Test
  void tombstonesPassWithTheirKeysConverted() {
    Schema schema = SchemaBuilder.struct().field("id", INT32_SCHEMA).build();
    Struct key = new Struct(schema).put("id", 7);
    SourceRecord record = new SourceRecord(null, null, "topic", schema, key, null, null);
    record.headers().addStruct("__debezium.oldkey", key).addString("__debezium.newkey", "{id=7}");
    record.headers().addString("trace", "abc");
    String rules = "format.id=int:1..10^9";
    SourceRecord result = configured(new Encrypt.Key<>(), rules).apply(record);
    result = configured(new Encrypt.Value<>(), rules).apply(result);
    assertNull(result.value());
    assertEquals((int) cipher("int:1..10^9").encrypt(7), ((Struct) result.key()).get("id"));
    assertEquals(result.key(), result.headers().lastWithName("__debezium.oldkey").value());
    assertNull(result.headers().lastWithName("__debezium.newkey"));
    assertEquals("abc", result.headers().lastWithName("trace").value());
  }

  @Test
  void whatTheRulesDoNotCoverIsAnError() {
    Class<RulesMismatchError> error = RulesMismatchError.class;
    Schema schema = SchemaBuilder.struct().field("ssn", Schema.OPTIONAL_STRING_SCHEMA).build();
    assertFails(error, "\"ssn\"", () -> encrypt(schema, new Struct(schema), "keep=id"));
    assertFails(error, "\"a.ssn\"", () -> encrypt(null, Map.of("a", Map.of("ssn", 1)), "keep=a.b"));
    assertFails(error, "envelope=debezium", () -> encrypt(null, Map.of("after", 1), "keep=id"));
    Object change = Map.of("op", "c", "after", Map.of("op", "a column"));
    assertFails(error, "\"after.op\"", () -> encrypt(null, change, "envelope=debezium;keep=id"));
    assertFails(error, "is not a struct", () -> encrypt(STRING_SCHEMA, "{}", "keep=id"));
    assertFails(error, "whole", () -> encrypt(INT32_SCHEMA, 1, "format=int:1..10^12"));
    assertFails(error, "Time", () -> encrypt(Time.SCHEMA, new java.util.Date(1), "format=number"));
  }

  @Test
  void badValuesAreDataExceptionsWithNoValue() {
    for (Object bad : List.of("4111x", true, Map.of("number", "4111"), List.of("4111"))) {
      Exception refusal =
          assertFails(
              DataException.class,
              "\"card\"",
              () -> encrypt(null, Map.of("card", bad), "format.card=card"));
      assertFalse(refusal.getMessage().contains("4111"));
    }
    assertFails(DataException.class, "\"a\"", () -> encrypt(null, Map.of("a", "x"), "keep=a.b"));
  }

  @ParameterizedTest
  @CsvSource({
    "fingerprint=0000000000000000, " + FINGERPRINT,
    "secret=/etc/ffperm/main.secret, the setting secret",
    "format.a=nonsense, the format of the field \"a\"",
    "format.a=text;tweek.a=x, tweek.a",
    "format.a=text;tweak.b=x, tweak.b",
    "format.a=text;keep=a, two rules",
    "format.a.b=text;keep=a, more inside it",
    "format=text;keep=a, more inside it",
    "drop=a[], no final []",
    "format.a=text;tweak.a=x;tweak_field.a=b;keep=b, both",
    "format.a=text;tweak_field.a=b;drop=b, must be kept",
    "format.a=text;tweak_field.a=b[].c;keep=b[].c, outside arrays",
    "format.a=text;format.b=text;tweak_field.a=b;tweak_field.b=a, cycle",
  })
  void badSettingsAreRefused(String rules, String words) {
    assertFails(ConfigException.class, words, () -> configured(new Encrypt.Value<>(), rules));
  }

  private static java.util.Date asDate(LocalDate day) {
    return java.util.Date.from(day.atStartOfDay().toInstant(ZoneOffset.UTC));
  }

  private static SourceRecord encrypt(Schema schema, Object value, String rules) {
    try (Transformation<SourceRecord> transform = configured(new Encrypt.Value<>(), rules)) {
      return transform.apply(new SourceRecord(null, null, "topic", schema, value));
    }
  }

  /** The rules are NAME=VALUE, with semicolons between them. */
  private static Transformation<SourceRecord> configured(
      Transformation<SourceRecord> transform, String rules) {
    Map<String, String> settings = new HashMap<>(Map.of("secret", HEX, "fingerprint", FINGERPRINT));
    for (String rule : rules.split(";")) {
      settings.put(rule.split("=", 2)[0], rule.split("=", 2)[1]);
    }
    transform.configure(settings);
    return transform;
  }
}
