"""The site's tables. What the engine makes is kept as the JSON of its own models."""

from __future__ import annotations

from datetime import datetime
from functools import cached_property, lru_cache
from typing import Literal

from django.db import models
from django.utils import timezone
from pydantic_core import from_json

from qgen.exam.record import IssuedPaper, Record

State = Literal["waiting", "open", "closed", "released"]


class Card(models.Model):
    """A template's figure for the home page, or why it cannot be offered."""

    digest = models.CharField(max_length=64, primary_key=True)
    figure = models.TextField()
    fault = models.TextField()


class Variant(models.Model):
    """One to practise on. It is kept for good, so that its link outlasts any change of template."""

    code = models.CharField(max_length=16, unique=True)
    name = models.CharField(max_length=120)
    digest = models.CharField(max_length=64)
    """Of the template's text."""
    fingerprint = models.CharField(max_length=64)
    spare = models.BooleanField()
    page = models.BinaryField()
    """Compressed."""

    class Meta:
        indexes = [models.Index(fields=["digest", "spare"])]


class Attempt(models.Model):
    visitor = models.CharField(max_length=32)
    variant = models.ForeignKey(Variant, models.CASCADE)
    started = models.DateTimeField(default=timezone.now)
    typed = models.JSONField(default=dict)
    stamps = models.JSONField(default=dict)
    """Where and when each was typed."""
    checked = models.JSONField(default=dict)
    """What was typed when the answers were last checked."""
    drawn = models.JSONField(null=True)
    """The same for the diagram."""
    hints = models.JSONField(default=list)
    saw_solution = models.BooleanField(default=False)
    score = models.FloatField(null=True)
    """The share of the marks at the last check before the solution was opened."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["visitor", "variant"], name="one_attempt")]


class Exam(models.Model):
    title = models.TextField()
    head = models.TextField()
    """Its record, less the papers."""
    zone = models.CharField(max_length=64)
    opens = models.DateTimeField()
    closes = models.DateTimeField()
    released = models.BooleanField(default=False)
    tolerance = models.FloatField(null=True)
    dropped = models.TextField(default="")
    revision = models.IntegerField(default=0)
    """Counts the changes to its papers and rules."""
    marked = models.CharField(max_length=200, default="")
    """What had been saved when the sittings' results were worked out."""
    notes = models.JSONField(default=list)
    """What that marking had to say, besides unreadable answers."""

    @property
    def record(self) -> Record:
        return _record(self.head)


@lru_cache(maxsize=16)
def _record(head: str) -> Record:
    return Record.model_validate_json(head)


class Sitting(models.Model):
    exam = models.ForeignKey(Exam, models.CASCADE)
    place = models.IntegerField()
    student = models.TextField()
    name = models.TextField()
    token = models.CharField(max_length=64, unique=True)
    paper = models.TextField()
    extension = models.DateTimeField(null=True)
    answers = models.JSONField(default=dict)
    stamps = models.JSONField(default=dict)
    """Where and when each was typed."""
    saves = models.IntegerField(default=0)
    saved = models.DateTimeField(null=True)

    class Meta:
        ordering = ["place"]
        constraints = [models.UniqueConstraint(fields=["exam", "student"], name="one_sitting")]

    @staticmethod
    def with_token(token: str) -> Sitting | None:
        """In plain SQL, because composing the query takes far longer than running it."""
        for own in Sitting.objects.raw("SELECT * FROM web_sitting WHERE token = %s", [token]):
            (own.exam,) = Exam.objects.raw("SELECT * FROM web_exam WHERE id = %s", [own.exam_id])
            return own
        return None

    @cached_property
    def issued(self) -> IssuedPaper:
        return IssuedPaper.model_validate_json(self.paper)

    @property
    def unschemed(self) -> IssuedPaper:
        """Its paper less what only marking needs, which is most of it."""
        return _unschemed(self.paper)

    @property
    def closes(self) -> datetime:
        return max(self.extension or self.exam.closes, self.exam.closes)

    @property
    def state(self) -> State:
        if (now := timezone.now()) < self.exam.opens:
            return "waiting"
        return "open" if now < self.closes else "released" if self.exam.released else "closed"


@lru_cache(maxsize=1000)
def _unschemed(text: str) -> IssuedPaper:
    paper = from_json(text)
    for question in paper["questions"]:
        question.pop("scheme", None)
    return IssuedPaper.model_validate(paper)


class SittingPage(models.Model):
    """Apart from the sitting, so that saving an answer rewrites little."""

    sitting = models.ForeignKey(Sitting, models.CASCADE)
    kind = models.CharField(max_length=16)
    content = models.BinaryField()
    """Compressed."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sitting", "kind"], name="one_page")]


class Result(models.Model):
    sitting = models.OneToOneField(Sitting, models.CASCADE, primary_key=True)
    summary = models.JSONField()
    feedback = models.TextField()


class Receipt(models.Model):
    sitting = models.ForeignKey(Sitting, models.CASCADE)
    code = models.CharField(max_length=16)
    time = models.DateTimeField(default=timezone.now)
    answers = models.JSONField()


class Override(models.Model):
    """Never changed or removed. One that is empty withdraws those before it."""

    sitting = models.ForeignKey(Sitting, models.CASCADE)
    item = models.CharField(max_length=32)
    typed = models.TextField()
    """The student's answer at the time. If that changes, this lapses."""
    marks = models.CharField(max_length=16)
    answer = models.TextField()
    reason = models.TextField()
    lecturer = models.TextField()
    time = models.DateTimeField(default=timezone.now)

    @property
    def has_lapsed(self) -> bool:
        return bool(self.sitting.answers.get(self.item, "") != self.typed)


class Reserved(models.Model):
    """A variant that an exam holds, and that practice must not show until its release."""

    exam = models.ForeignKey(Exam, models.CASCADE)
    fingerprint = models.CharField(max_length=64, db_index=True)
