"""Settings for all tests. The package that they test is the installed one."""

import hypothesis

hypothesis.settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
hypothesis.settings.load_profile("seeded")
