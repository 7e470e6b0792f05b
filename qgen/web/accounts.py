"""Making and removing lecturers' accounts."""

from __future__ import annotations

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from qgen.errors import InputError


def set_password(name: str, password: str) -> bool:
    """Whether the account is new. Changing a password ends its sessions."""
    user = User.objects.filter(username=name).first() or User(username=name)
    try:
        validate_password(password, user)
        user.set_password(password)
        user.full_clean()
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    is_new = user.pk is None
    user.save()
    return is_new


def remove(name: str) -> None:
    if not User.objects.filter(username=name).delete()[0]:
        raise InputError(f"there is no lecturer named '{name}'.")
