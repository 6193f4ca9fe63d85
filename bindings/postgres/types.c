#include "types.h"

#include <catalog/pg_type.h>
#include <utils/builtins.h>
#include <utils/date.h>
#include <utils/datetime.h>
#include <utils/numeric.h>
#include <utils/timestamp.h>

#include "utf8.h"

/* ---- Which type goes with which format ---- */

/* The largest value of an integer type, or 0 for any other. The least is one below its negative. */
static int64 largest_of(Oid type) {
  if (type == INT2OID) return PG_INT16_MAX;
  if (type == INT4OID) return PG_INT32_MAX;
  return type == INT8OID ? PG_INT64_MAX : 0;
}

/* Gives false unless the whole string is a value of this integer type. */
static bool read_integer(Oid type, const char* string, int64* number) {
  char* end = NULL;
  errno = 0;
  *number = strtoll(string, &end, 10);
  return errno == 0 && end != string && *end == '\0' && *number <= largest_of(type) &&
         *number >= -largest_of(type) - 1;
}

/* Gives NULL if the type fits the format, or else what to do. */
static const char* remedy_for(Oid type, const ff_cipher_info* info) {
  const uint32_t kind = info->takes;
  if (info->gives != kind) return "Use ffperm.to_code and ffperm.from_code.";
  switch (type) {
    case INT2OID:
    case INT4OID:
    case INT8OID:
    case NUMERICOID: {
      if (kind == FF_KIND_DIGITS && info->may_gain_leading_zero) {
        return "A token may start with 0, so use text, the format number, or card:keep_first=1.";
      }
      if (kind != FF_KIND_DIGITS && kind != FF_KIND_INTEGER && kind != FF_KIND_DECIMAL) {
        return "Use the format int or number, or cast the value to text.";
      }
      if (type == NUMERICOID) return NULL;
      if (info->scale > 0) return "Use a scale of 0, or cast the value to numeric.";
      int64 bound = 0;
      const bool holds_range =
          kind != FF_KIND_INTEGER ||
          (read_integer(type, info->lowest, &bound) && read_integer(type, info->highest, &bound));
      return holds_range ? NULL : "Narrow the range, or cast the value to bigint or numeric.";
    }
    case DATEOID:
      return kind == FF_KIND_DATE ? NULL : "Use the format date.";
    case TIMESTAMPOID:
      return kind == FF_KIND_DATE || kind == FF_KIND_TIMESTAMP
                 ? NULL
                 : "Use the format timestamp or date.";
    case TIMESTAMPTZOID: /* its date depends on the time zone */
      return kind == FF_KIND_TIMESTAMP ? NULL : "Use the format timestamp.";
    case UUIDOID:
      return kind == FF_KIND_UUID ? NULL : "Use the format uuid.";
    case INETOID:
      return kind == FF_KIND_IP ? NULL : "Use the format ip.";
    default:
      return kind == FF_KIND_MAC ? NULL : "Use the format mac.";
  }
}

void require_fit(Oid type, const ff_cipher_info* info) {
  const char* remedy = remedy_for(type, info);
  if (remedy == NULL) return;
  ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
          errmsg("the type %s cannot hold the values and tokens of this %s format",
                 format_type_be(type), info->format),
          errhint("%s", remedy));
}

/* ---- From a value to text ---- */

static bool spell_integer(Oid type, const ff_cipher_info* info, int64 number, Spelled* spelled,
                          Refusal* refusal) {
  spelled->text = (Span){spelled->room, (size_t)pg_lltoa(number, spelled->room)};
  if (info->takes == FF_KIND_INTEGER) return true;
  /* A token has as many digits as its value. The type holds all numbers with fewer digits than its
   * largest, which has 5, 10 or 19. */
  const size_t most_digits = type == INT2OID ? 4 : type == INT4OID ? 9 : 18;
  return spelled->text.len - (number < 0) <= most_digits ||
         refuse(refusal, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
                "a token of as many digits might not fit the type: cast it to a wider one, or use "
                "the format int");
}

/* `day` counts from 2000-01-01. A negative `second` leaves the time out. The library refuses the
 * years before 1 and after 9999, which come out with a sign, a zero or a fifth digit. */
static Span spell_time(int64 day, int64 second, Spelled* spelled) {
  int year = 0, month = 0, day_of_month = 0;
  j2date((int)(day + POSTGRES_EPOCH_JDATE), &year, &month, &day_of_month);
  const int seconds = (int)second;
  snprintf(spelled->room, sizeof spelled->room,
           second < 0 ? "%04d-%02d-%02d" : "%04d-%02d-%02dT%02d:%02d:%02d", year, month,
           day_of_month, seconds / SECS_PER_HOUR, seconds / SECS_PER_MINUTE % MINS_PER_HOUR,
           seconds % SECS_PER_MINUTE);
  return span_of_string(spelled->room);
}

static Span spell_infinity(int64 sign) {
  return span_of_string(sign < 0 ? "-infinity" : "infinity");
}

/* Both types of timestamp count microseconds from 2000-01-01, with a zone in UTC. */
static Span spell_timestamp(const ff_cipher_info* info, Timestamp time, Spelled* spelled) {
  if (TIMESTAMP_NOT_FINITE(time)) return spell_infinity(time);
  const int64 within_day = (time % USECS_PER_DAY + USECS_PER_DAY) % USECS_PER_DAY;
  const bool is_date = info->takes == FF_KIND_DATE;
  spelled->detail = is_date ? within_day : within_day % USECS_PER_SEC;
  return spell_time((time - within_day) / USECS_PER_DAY, is_date ? -1 : within_day / USECS_PER_SEC,
                    spelled);
}

static Span output(PGFunction function, Datum value) {
  return span_of_string(DatumGetCString(DirectFunctionCall1(function, value)));
}

static Span spell_other(Oid type, const ff_cipher_info* info, Datum value, Spelled* spelled) {
  switch (type) {
    case NUMERICOID: /* 42.00 is the integer 42, and only `number` has a use for its zeros */
      return info->takes == FF_KIND_DECIMAL
                 ? output(numeric_out, value)
                 : span_of_string(numeric_normalize(DatumGetNumeric(value)));
    case DATEOID: {
      const DateADT day = DatumGetDateADT(value);
      return DATE_NOT_FINITE(day) ? spell_infinity(day) : spell_time(day, -1, spelled);
    }
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return spell_timestamp(info, DatumGetTimestamp(value), spelled);
    case UUIDOID:
      return output(uuid_out, value);
    case INETOID:
      return output(inet_out, value);
    default:
      return output(macaddr_out, value);
  }
}

bool spell(Oid type, const ff_cipher_info* info, Datum value, Spelled* spelled, Refusal* refusal) {
  spelled->detail = 0;
  switch (type) {
    case TEXTOID:
      spelled->text = span_of_datum(value);
      /* The library refuses a longer one for its length, so it need not be converted. */
      return spelled->text.len > FF_MAX_VALUE_BYTES || to_utf8(&spelled->text) ||
             refuse(refusal, ERRCODE_UNTRANSLATABLE_CHARACTER,
                    "it has a character that Unicode lacks");
    case INT2OID:
      return spell_integer(type, info, DatumGetInt16(value), spelled, refusal);
    case INT4OID:
      return spell_integer(type, info, DatumGetInt32(value), spelled, refusal);
    case INT8OID:
      return spell_integer(type, info, DatumGetInt64(value), spelled, refusal);
    default:
      spelled->text = spell_other(type, info, value, spelled);
      return true;
  }
}

/* ---- From text to a value ---- */

/* The input functions quote what they refuse, but the library writes nothing that they would. */
static Datum input(PGFunction function, Span token) {
  return DirectFunctionCall3(function, CStringGetDatum(token.data), ObjectIdGetDatum(InvalidOid),
                             Int32GetDatum(-1));
}

static Datum unspell_other(Oid type, Span token, int64 detail) {
  switch (type) {
    case NUMERICOID:
      return input(numeric_in, token);
    case DATEOID: /* a year of four digits comes first, whatever DateStyle says */
      return input(date_in, token);
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
      return TimestampGetDatum(DatumGetTimestamp(input(timestamp_in, token)) + detail);
    case UUIDOID:
      return input(uuid_in, token);
    case INETOID:
      return input(inet_in, token);
    default:
      return input(macaddr_in, token);
  }
}

bool unspell(Oid type, Span token, int64 detail, Datum* value, Refusal* refusal) {
  if (type == TEXTOID) {
    if (!from_utf8(&token)) {
      return refuse(refusal, ERRCODE_UNTRANSLATABLE_CHARACTER,
                    "its result has a character that the database's encoding lacks");
    }
    *value = PointerGetDatum(cstring_to_text_with_len(token.data, (int)token.len));
  } else if (largest_of(type) != 0) {
    int64 number = 0;
    if (!read_integer(type, token.data, &number)) {
      return refuse(refusal, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
                    "its result does not fit the type");
    }
    *value = type == INT2OID   ? Int16GetDatum((int16)number)
             : type == INT4OID ? Int32GetDatum((int32)number)
                               : Int64GetDatum(number);
  } else {
    *value = unspell_other(type, token, detail);
  }
  return true;
}
