export const MAX_LITERAL_RUN = 32;
export const MAX_DISTANCE = 8192;
export const MAX_MATCH_BYTES = 264;
/** A length is stored less this. */
export const LENGTH_BIAS = 2;
/** The value of a control byte's top three bits after which another byte adds to the length. */
export const LONG_LENGTH_CODE = 7;

/** "ZV". */
export const SIGNATURE = [0x5a, 0x56];
export const STORED_TYPE = 0;
export const COMPRESSED_TYPE = 1;
