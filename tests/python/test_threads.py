import signal
import threading

import pytest

import buffered_contours as bc

NORMALS = bc.Model([bc.Variable(name, "normal", mean=0, sd=1) for name in "xy"])


@pytest.mark.parametrize("threads", [1, 2])
def test_another_thread_runs_meanwhile_and_can_interrupt(threads):
    """The job would take hours, so it can end only if the timer's thread gets the GIL, and the signal is seen."""
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            bc.contours(NORMALS, probability=1e-10, method="monte-carlo", samples=10**12, threads=threads)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_threads_change_no_bit(frame):
    one, two = (bc.contours(frame, return_period=5, threads=each).to_dict() for each in (1, 2))
    assert one == two
