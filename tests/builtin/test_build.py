"""Steps of the data's build whose faults the shipped files would hide."""

import numpy as np
import pytest

from scripts.build_data.networks.people import Areas, gathered, spread

CELLS = np.mgrid[-20:20:0.5, -20:20:0.5].reshape(2, -1).T + 0.25


def area(x, people, radius_km):
    return Areas(np.array([[x, 0.0]]), np.array([people], float), np.array([radius_km], float))


def test_a_town_draws_its_zip_codes_people_but_adds_none():
    people = spread(area(0, 5000, 6), area(3, 50_000, 1), CELLS, np.ones(len(CELLS)))
    assert people.sum() == pytest.approx(5000)
    assert people[CELLS[:, 0] > 0].sum() > 4000


def test_discs_hold_everyone_and_are_small_where_many_live():
    people = np.where(np.hypot(*CELLS.T) < 1, 5000.0, 1)
    discs = list(gathered(CELLS, people))
    assert sum(count for _, count, _ in discs) == pytest.approx(people.sum())
    assert all(radius < 0.5 for _, count, radius in discs if count >= 5000)
    assert len(discs) < len(CELLS) / 50
