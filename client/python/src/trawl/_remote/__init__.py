"""Sets on a trawld server, through grpcio. Nothing here imports that before connect() is called."""
from .remote_set import RemoteSet
from .server import Server, connect

__all__ = ["RemoteSet", "Server", "connect"]
