"""Lecturers' accounts, of which there is none until one is made at the command line."""

from __future__ import annotations

from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse

from qgen.web.guards import SIGN_INS, SIGN_INS_BY_NAME, address, forgive, limit


class SignIn(LoginView):
    template_name = "lecturer/sign_in.html"

    def post(self, request: HttpRequest, *args: str, **kwargs: Any) -> HttpResponse:
        limit(SIGN_INS_BY_NAME, *self._who())
        limit(SIGN_INS, "sign-ins", address(request))
        return super().post(request, *args, **kwargs)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        forgive(SIGN_INS_BY_NAME, *self._who())
        return super().form_valid(form)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_accounts=not User.objects.exists(), **kwargs)

    def _who(self) -> tuple[str, str, str]:
        name = self.request.POST.get("username", "").strip().casefold()[:150]
        return "sign-in", address(self.request), name
