"""What several rooms rely on: notes, tasks, folds and copies."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import joblib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from skstylo._shared import parallel
from skstylo._shared.copies import find_copies, row_keys, text_key
from skstylo._shared.folds import deal, works_then_authors
from skstylo._shared.notes import collecting, warn
from skstylo._shared.validation import check_authors, check_groups


def test_threads_hear_only_their_own_notes():
    both_listen = Barrier(2)

    def work(name):
        with collecting() as said:
            both_listen.wait(10)
            warn(name)
            both_listen.wait(10)
        return list(map(str, said))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(work, "ab")) == [["a"], ["b"]]


def square(number):
    warn("odd" if number % 2 else "even")
    return number**2


@pytest.mark.parametrize("backend", ["threading", "sequential", "loky"])
def test_tasks_come_back_in_order_with_each_note_once(backend):
    with joblib.parallel_config(backend), collecting() as said:
        results = list(parallel.run_tasks(square, zip(range(40)), n_jobs=2, description=""))
    assert results == [number**2 for number in range(40)]
    assert list(map(str, said)) == ["even", "odd"]


def test_threads_do_not_wait_for_joblib_to_poll(monkeypatch):
    monkeypatch.setattr(parallel, "Parallel", None)
    assert list(parallel.run_tasks(abs, [(-1,), (-2,)], n_jobs=2, description="")) == [1, 2]


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 9)), min_size=1, max_size=30))
def test_no_fold_parts_a_work_even_if_authors_share_it(rows):
    codes, works = np.unique([row[0] for row in rows], return_inverse=True)[1], np.array(rows)[:, 1]
    dealt = deal(3, codes, works)
    for left_out in [*works_then_authors(3, codes, works), *(dealt == fold for fold in range(3))]:
        assert not set(works[left_out]) & set(works[~left_out])


def test_an_authors_works_go_to_different_folds():
    assert deal(3, np.array([0, 1, 0, 1, 0, 1])).tolist() == [0, 0, 1, 1, 2, 2]


def test_copies_are_found_whatever_their_form():
    assert find_copies(map(text_key, ["café noir", "cafe noir", "cafe\u0301\r\n noir "])) == [[0, 2]]
    dense = np.array([[1, 0, 2], [1, 2, 0]])
    assert find_copies([*row_keys(dense), *row_keys(sparse.csr_array(dense[::-1] * 1.0))]) == [[0, 3], [1, 2]]


@pytest.mark.parametrize("labels", [{"a": "Lee", "b": "Lee"}, {"Lee", "Roe"}])
def test_labels_in_a_dict_or_a_set_are_refused(labels):
    with pytest.raises(ValueError, match="in the order of the texts"):
        check_authors(labels, 2, "fit")
    with pytest.raises(ValueError, match="in the order of the texts"):
        check_groups(labels, 2)
