"""The numbers of the fields of parquet.thrift that are used here, and some of their values."""

MAGIC = b"PAR1"


class FileMetaData:
    VERSION, SCHEMA, NUM_ROWS, ROW_GROUPS, KEY_VALUE_METADATA, CREATED_BY = range(1, 7)
    COLUMN_ORDERS, ENCRYPTION_ALGORITHM = 7, 8


class SchemaElement:
    TYPE, TYPE_LENGTH, REPETITION_TYPE, NAME, NUM_CHILDREN = range(1, 6)
    CONVERTED_TYPE, SCALE, PRECISION, FIELD_ID, LOGICAL_TYPE = range(6, 11)
    ANNOTATIONS = (CONVERTED_TYPE, SCALE, PRECISION, LOGICAL_TYPE)


class RowGroup:
    COLUMNS, TOTAL_BYTE_SIZE, NUM_ROWS, SORTING_COLUMNS = range(1, 5)
    FILE_OFFSET, TOTAL_COMPRESSED_SIZE = 5, 6


class ColumnChunk:
    FILE_PATH, FILE_OFFSET, META_DATA, OFFSET_INDEX_OFFSET, OFFSET_INDEX_LENGTH = range(1, 6)
    COLUMN_INDEX_OFFSET, COLUMN_INDEX_LENGTH = 6, 7


class ColumnMetaData:
    TYPE, ENCODINGS, PATH_IN_SCHEMA, CODEC, NUM_VALUES = range(1, 6)
    TOTAL_UNCOMPRESSED_SIZE, TOTAL_COMPRESSED_SIZE, KEY_VALUE_METADATA = range(6, 9)
    DATA_PAGE_OFFSET, INDEX_PAGE_OFFSET, DICTIONARY_PAGE_OFFSET = range(9, 12)
    STATISTICS, ENCODING_STATS, BLOOM_FILTER_OFFSET, BLOOM_FILTER_LENGTH = range(12, 16)
    SIZE_STATISTICS, GEOSPATIAL_STATISTICS = 16, 17


class PageHeader:
    TYPE, UNCOMPRESSED_PAGE_SIZE, COMPRESSED_PAGE_SIZE, CRC, DATA_PAGE_HEADER = range(1, 6)
    DICTIONARY_PAGE_HEADER = 7


class DataPageHeader:
    """A DictionaryPageHeader starts with the same two fields."""

    NUM_VALUES, ENCODING, DEFINITION_LEVEL_ENCODING, REPETITION_LEVEL_ENCODING = range(1, 5)


class KeyValue:
    KEY, VALUE = 1, 2


class SortingColumn:
    COLUMN_IDX = 1


class BloomFilterHeader:
    NUM_BYTES = 1


class OffsetIndex:
    PAGE_LOCATIONS = 1


class PageLocation:
    OFFSET, FIRST_ROW_INDEX = 1, 3


class Type:
    INT32, INT64, INT96, BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY = 1, 2, 3, 6, 7


class FieldRepetitionType:
    REQUIRED, OPTIONAL, REPEATED = range(3)


class ConvertedType:
    MAP, MAP_KEY_VALUE, LIST = 1, 2, 3


class LogicalType:
    MAP, LIST, UUID = 2, 3, 14


class Encoding:
    PLAIN, PLAIN_DICTIONARY, RLE, DELTA_BYTE_ARRAY, RLE_DICTIONARY = 0, 2, 3, 7, 8


class PageType:
    DATA_PAGE, DICTIONARY_PAGE = 0, 2


class ColumnOrder:
    TYPE_ORDER = 1
