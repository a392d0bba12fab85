"""Sphinx settings. ``make docs`` builds the manual into build/html."""

from sage_upq import __version__

project = "sage_upq"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "text"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_class_signature = "separated"
autodoc_default_options = {
    "members": True,
    "inherited-members": "Unique,SageObject,Mapping,ValueError,Exception,BaseException",
    "special-members": "__call__",
    "exclude-members": "__init__, __new__",
}
html_show_copyright = False
html_theme_options = {"page_width": "1150px"}
