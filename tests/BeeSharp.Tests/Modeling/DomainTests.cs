namespace BeeSharp.Tests;

public class DomainTests
{
    [Fact]
    public void Ranges_in_any_order_are_merged() =>
        Assert.Equal("{-3, 1..6, 9}", Domain.OfRanges((4, 6), (9, 9), (1, 3), (-3, -3), (8, 7), (2, 2)).ToString());

    [Fact]
    public void The_widest_domain_can_be_counted() => Assert.Equal(long.MaxValue, Domain.Range(-Domain.Limit, Domain.Limit).Count);

    [Fact]
    public void A_value_past_the_limit_is_refused() => Assert.Throws<LimitException>(() => Domain.Of(Domain.Limit + 1));
}
