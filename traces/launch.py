"""Where the scripts of an earlier install look for the commands."""

from ..console.launch import *  # noqa: F403
