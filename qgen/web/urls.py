"""The site's routes."""

from django.contrib.auth.views import LogoutView
from django.urls import include, path

from qgen.web.views import catalogue, exams, marks, own_templates, practice, signing_in, sitting

handler404, handler500 = "qgen.web.guards.not_found", "qgen.web.guards.failed"

_PRACTICE = [
    path("", practice.question, name="variant"),
    path("save", practice.save),
    path("solution/", practice.solution),
    path("solution.pdf", practice.solution, {"pdf": True}),
]
_SITTING = [
    path("", sitting.paper, name="sitting"),
    path("save", sitting.save),
    path("submit", sitting.submit),
    path("receipt/", sitting.receipt, name="receipt"),
    path("solution/", sitting.solution),
    path("solution.pdf", sitting.solution, {"pdf": True}),
]
_LECTURER = [
    path("", exams.exams, name="exams"),
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("templates/", own_templates.own_templates, name="templates"),
    path("exams/<int:number>/", exams.exam, name="exam"),
    path("exams/<int:number>/links.csv", exams.links, name="links"),
    path("exams/<int:number>/marks/", marks.marks, name="marks"),
    path("exams/<int:number>/gradebook/", marks.gradebook, name="gradebook"),
    path("exams/<int:number>/results/<str:name>", marks.result_file, name="result"),
    path("exams/<int:number>/students/<int:place>/", marks.student, name="student"),
]
urlpatterns = [
    path("", catalogue.home, name="home"),
    path("progress/", catalogue.progress, name="progress"),
    path("figures/<slug:name>.svg", catalogue.figure, name="figure"),
    path("practice/<slug:name>/", practice.fresh, name="fresh"),
    path("practice/<slug:name>/<slug:code>/", include(_PRACTICE)),
    path("exam/<slug:token>/", include(_SITTING)),
    path("lecturer/", include(_LECTURER)),
    path("robots.txt", catalogue.robots),
    path("health", catalogue.health),
]
