// A score is a whole number of 2^-24 nats, as in score.go. NONE stands for minus infinity.
typedef long score;

#define NONE (-(1L << 59))

bool possible(score a) { return a >= NONE / 2; }

// settled makes a sum of a few scores exactly NONE if one of them was. Apply it before keeping a sum.
score settled(score a) { return possible(a) ? a : NONE; }

// from_double converts the bits of a float64 that is minus infinity or a multiple of 2^-24.
score from_double(ulong bits) {
	int exponent = (bits >> 52) & 0x7ff;
	if (exponent == 0x7ff) return NONE;
	if (exponent == 0) return 0;
	long digits = (bits & ((1UL << 52) - 1)) | (1UL << 52);
	int shift = exponent - 1075 + 24;
	long size = shift < 0 ? digits >> -shift : digits << shift;
	return bits >> 63 ? -size : size;
}

