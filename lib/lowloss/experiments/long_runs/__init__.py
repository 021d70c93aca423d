"""The runs of ``make study``. Each module has ``JOBS`` and a ``trial``, and makes one table."""
