"""The messages and the stub of trawld's gRPC service, for a client that makes its own calls."""
import pkgutil

# Modules that a user generated into a trawl/v1 folder of their own stay importable.
__path__ = pkgutil.extend_path(__path__, __name__)
