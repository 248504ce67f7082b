using BeeSharp.Kinds;

namespace BeeSharp.Support;

/// <summary>The number theory that linear reasoning needs. Divisors and moduli are positive.</summary>
internal static class Arithmetic
{
    public static long Gcd(long a, long b)
    {
        while (b != 0) (a, b) = (b, a % b);
        return Math.Abs(a);
    }

    public static Int128 Modulo(Int128 value, long modulus) => value % modulus is var rest && rest < 0 ? rest + modulus : rest;

    public static Int128 Floor(Int128 value, long divisor) => divisor == 1 ? value : (value - Modulo(value, divisor)) / divisor;

    public static Int128 Ceiling(Int128 value, long divisor) => -Floor(-value, divisor);

    /// <summary>The x with value * x = 1 modulo the modulus; the two are coprime.</summary>
    public static Int128 Inverse(long value, long modulus)
    {
        Int128 rest = modulus, nextRest = Modulo(value, modulus), x = 0, nextX = 1;
        while (nextRest != 0)
        {
            Int128 quotient = rest / nextRest;
            (rest, nextRest, x, nextX) = (nextRest, rest - quotient * nextRest, nextX, x - quotient * nextX);
        }
        return Modulo(x, modulus);
    }
}
