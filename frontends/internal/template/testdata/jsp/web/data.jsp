<%@ page contentType="application/json" %>
{"q": "${param.q}"}
