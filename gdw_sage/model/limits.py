"""The stated limits. Input past one of them is refused before any work."""

STEP = 100_000  # absolute value of a step
STEP_LENGTH = 1_000  # length of a step
STEPS = 2_001  # steps in a set
STEPS_TEXT = 200_000  # characters in the text of a step set
WEIGHT_DIGITS = 1_000
WEIGHT_DEGREE = 32  # of a symbolic weight
SYMBOLS = 32  # different symbols in the weights
HEIGHT = 1_000_000  # start, end, the caps, and the heights in a pattern
POWER = 100  # the K of areaK

PATTERNS = 1_000  # in one problem
PATTERN_TEXT = 2_000  # characters in a pattern
NESTING = 50  # of brackets and repeats in a pattern
REPEAT = 1_000  # the numbers in {2,5}, and in the sets of `occurs`
PATTERN_SIZE = 20_000  # pieces of a pattern once its repeats are written out
STATES = 20_000  # of a machine, before it is minimised
MOVES = 400_000  # likewise
MATCHING = 5_000_000  # pieces of patterns visited while a machine is built
PLACES = 2_000_000  # pairs of a state and a height that vertical steps join

DEGREE = 1_024  # default of max_degree: the degree in X of an equation
SIZE = 50_000  # default of max_size: the coefficients of an equation other than a plain count's
SYMBOLIC_SIZE = 2_000_000  # predicted monomials of an equation or of terms with symbolic weights
CAP_STATES = 1_001  # heights under a cap, for an equation
CAP_DEGREE = 5_000  # degree in t of a rational generating function
ZONE = 20_000  # pairs of a state and a height between the lowest and highest test or cap, for an equation
PART_STATES = 300  # states that all lead to one another beyond those heights, for an equation
DETERMINANT_WORK = 10**8  # products of terms in their determinant: about a second
KERNEL_DEGREE = 400  # of that determinant
PAPER_UNKNOWNS = 200  # for the method `paper`
SYSTEM_UNKNOWNS = 20_000
RECURRENCE_SIZE = 100  # predicted; for a count, about the order
THEOREM_RECURRENCE_SIZE = 40  # a theorem does not wait minutes for one that is too long to print
ASYMPTOTICS_SPAN = 200  # highest step minus lowest, over their gcd
ASYMPTOTICS_WORK = 3 * 10**8  # predicted products of series times their length
ASYMPTOTICS_PERIOD = 10_000  # the order of a root of unity between two singularities
ORDER = 100  # terms of an asymptotic series
DIGITS = 10_000

TERMS = 100_000
LENGTH = 10_000_000  # of a single term
SAMPLE_LENGTH = 1_000_000
SAMPLED_STEPS = 20_000_000  # the lengths of several random walks together
WORK = 15 * 10**11  # predicted word operations of a direct count: about an hour
BYTES = 4 * 10**9  # predicted size of a count's state or of its answer

JOBS = 100_000  # in one batch
CONFIG_BYTES = 10**7
RECORD_BYTES = 10**9
EXPONENT = 1_000_000  # in the text of a polynomial

CLAIM_TEXT = 500_000  # characters in a claim
CLAIM_NESTING = 40  # brackets, powers and definitions inside one another
CLAIM_DEGREE = 10_000  # an exponent, a degree once multiplied out, a shift or an offset
CLAIM_POWERS = 200_000  # the degrees of all powers of brackets together
CLAIM_DEGREE_IN_N = 1_000
CLAIM_DIGITS = 30_000  # of a coefficient once multiplied out
CLAIM_ROOT = 12  # the q of a power p/q
CLAIM_FIELD = 64  # degree over Q of the irrational constants
CLAIM_TERMS = 25_000  # that a proof or a refutation may compare
CLAIM_BITS = 10**9  # of one polynomial or series on the way
