// Integers as their residues modulo some primes, which the Chinese remainder theorem joins again.

/** Two products of residues add up to a safe integer. */
const PRIME_BOUND = 2 ** 26;
/** Each of the primes that are ever used is above 2 to this power. */
export const BITS_PER_PRIME = 25.99;

const primes: number[] = [];
const bases = new Map<number, { modulus: bigint; units: bigint[] }>();

/** They descend from the bound. */
export function primeAt(index: number): number {
  for (let candidate = (primes.at(-1) ?? PRIME_BOUND + 1) - 2; primes.length <= index; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) primes.push(candidate);
  }
  return primes[index];
}

/** The integer nearest to 0 that has `residues[from + i]` modulo the prime `i`, for so many primes. */
export function fromResidues(residues: Float64Array, from: number, count: number): bigint {
  const { modulus, units } = bases.get(count) ?? newBasis(count);
  let sum = 0n;
  for (let i = 0; i < count; i++) sum += units[i] * BigInt(residues[from + i]);
  sum %= modulus;
  return 2n * sum > modulus ? sum - modulus : 2n * sum < -modulus ? sum + modulus : sum;
}

/** A unit has the residue 1 modulo its own prime, and 0 modulo the others. */
function newBasis(count: number): { modulus: bigint; units: bigint[] } {
  const own = Array.from({ length: count }, (_, index) => primeAt(index));
  const modulus = own.reduce((product, prime) => product * BigInt(prime), 1n);
  const units = own.map((prime) => {
    const others = modulus / BigInt(prime);
    return others * BigInt(inverseOf(Number(others % BigInt(prime)), prime));
  });
  bases.set(count, { modulus, units });
  return { modulus, units };
}

/** By Fermat's little theorem. */
function inverseOf(residue: number, prime: number): number {
  let inverse = 1;
  for (let [power, exponent] = [residue, prime - 2]; exponent > 0; exponent >>= 1, power = (power * power) % prime)
    if (exponent & 1) inverse = (inverse * power) % prime;
  return inverse;
}
