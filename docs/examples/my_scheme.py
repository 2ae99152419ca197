from lcgcheck.checker import Scheme, scheme


@scheme
def last_cluster(s: Scheme) -> None:
    i, omega = s.task("i"), s.tasks("j")
    s.given(j.lst < i.ect for j in omega)
    s.reason(i.start >= omega.lst - i.p + 1)
    s.reason(j.within(omega.est, omega.lst) for j in omega)
    s.conclude(i.start >= omega.est + omega.p)
