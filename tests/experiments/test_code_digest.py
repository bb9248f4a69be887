import functools
import marshal

import jsspmo
from jsspmo.experiments._code_digest import _source, identity_of


def typed_at_a_prompt(text):
    return eval(compile(text, "<stdin>", "eval"))


def with_a_slice(function, stop):
    """As Python 3.14 compiles `x[:stop]`, on any version."""
    code = function.__code__
    function.__code__ = code.replace(co_consts=(*code.co_consts, slice(None, stop)))
    return function


def test_a_function_with_slices_among_its_constants_is_told_from_another():
    def identity(stop):
        outer, inner = (
            typed_at_a_prompt("lambda: 0"),
            with_a_slice(typed_at_a_prompt("lambda: 0"), stop),
        )
        outer.__code__ = outer.__code__.replace(co_consts=(None, inner.__code__))
        return identity_of(inner)["code"], identity_of(outer)["code"]

    assert identity(2) == identity(2)
    assert not set(identity(2)) & set(identity(3))


def test_any_other_function_without_source_has_the_digest_that_folders_hold():
    function = typed_at_a_prompt("lambda x: (lambda: (1, ('a', 2.5), x in {1, 2}))")
    code = function.__code__
    assert _source(function) == marshal.dumps((code.co_code, code.co_names, code.co_consts), 2)


def test_our_own_solver_is_known_by_what_is_bound_to_it():
    def wrapped(starts):
        @functools.wraps(jsspmo.run_cmosa)
        def run(shop, seed):
            return jsspmo.run_cmosa(shop, seed, starts=starts)

        return run

    for bind in wrapped, lambda starts: functools.partial(jsspmo.run_cmosa, starts=starts):
        assert identity_of(bind(1)) == identity_of(bind(1)) != identity_of(bind(2))
        assert list(identity_of(bind(1))) == ["binding"]
