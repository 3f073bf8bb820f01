${copy} <#-- want xss -->
${clean}
