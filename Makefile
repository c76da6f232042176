PYTHON ?= python3
BIN = .venv/bin
WITH_NODE = PATH="$(CURDIR)/$(BIN):$$PATH"
export UV_SYSTEM_CERTS = true

.PHONY: run test test-slow test-lowest lint docs notebooks bench pins

run: .venv/run.stamp
	$(BIN)/noma-lab serve $(ARGS)

test: .venv/dev.stamp
	$(BIN)/python -m pytest -n 2 --dist worksteal --ignore tests/browser --ignore tests/deploy --ignore tests/examples $(ARGS)

# The tests that need a browser or real servers, and the notebooks.
test-slow: .venv/docs.stamp
	$(BIN)/python -m pytest -n 2 --dist worksteal tests/browser tests/deploy tests/examples $(ARGS)

# The tests on the lowest version of each dependency that pyproject.toml allows.
test-lowest: .venv-lowest/stamp
	.venv-lowest/bin/python -m pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/docs.stamp node_modules/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo --no-cache
	$(WITH_NODE) node_modules/.bin/eslint --max-warnings 0
	$(WITH_NODE) node_modules/.bin/prettier --check "assets/js/**/*.js" "*.config.js"
	$(WITH_NODE) node_modules/.bin/stylelint "assets/css/*.css"
	$(BIN)/mypy

# The manual as a site that works offline. A broken link or anchor fails the build.
docs: .venv/docs.stamp
	rm -rf build/docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs --doctree-dir build/docs/.doctrees . build/docs
	@echo "Open build/docs/index.html"

# Runs the notebooks in examples/ and saves their outputs.
notebooks: .venv/docs.stamp
	$(BIN)/python -m scripts.run_notebooks

bench: .venv/dev.stamp
	$(BIN)/python -m benchmarks $(ARGS)

# Keeps the pins that still fit; ARGS=--upgrade takes the newest.
pins: .venv/dev.stamp
	$(BIN)/uv pip compile pyproject.toml --extra redis --universal --python-version 3.11 --only-binary :all: \
		--no-emit-package setuptools --no-annotate --custom-compile-command "make pins" --quiet -o requirements.txt $(ARGS)

.venv/run.stamp: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@

.venv/dev.stamp: .venv/run.stamp requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

.venv/docs.stamp: .venv/dev.stamp requirements-docs.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt -r requirements-docs.txt
	touch $@

.venv-lowest/stamp: .venv/dev.stamp
	$(BIN)/python -m venv --clear .venv-lowest
	$(BIN)/uv pip compile pyproject.toml --extra redis --resolution lowest-direct --only-binary :all: \
		--python .venv-lowest --quiet -o .venv-lowest/pins.txt
	grep -v '^-r' requirements-dev.txt | $(BIN)/uv pip install --python .venv-lowest --quiet -r .venv-lowest/pins.txt -r - -e .
	touch $@

node_modules/lint.stamp: .venv/dev.stamp requirements-lint.txt package-lock.json
	$(BIN)/python -m pip install --quiet -r requirements-lint.txt
	$(WITH_NODE) npm ci --silent --ignore-scripts
	touch $@
